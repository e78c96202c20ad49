//! The instructions that work on objects, closures and primitives.

use super::heap::Kind;
use super::memory::Memory;
use crate::meaning::code::{Code, Question};
use crate::meaning::datum::{Datum, Misstep, Reference};
use crate::meaning::operation::{Operation, Primitive};
use crate::{Int, Io, Settings, Stop, Trap};

impl Memory {
    /// Makes an object of the top operands.
    pub fn object(&mut self, length: usize) -> Result<(), Stop> {
        self.make_room(length)?;
        let fields = self.operands.split_off(self.operands.len() - length);
        self.push_object(Kind::Record, fields)
    }

    pub fn allocate(&mut self) -> Result<(), Stop> {
        let length = self.pop_number()?;
        let length =
            length.to().ok_or(if length < Int::ZERO { Trap::Bounds.into() } else { Self::FULL })?;
        self.make_room(length)?;
        self.push_object(Kind::Record, vec![Datum::NEVER_SET; length])
    }

    /// Pops an index and an object.
    pub fn field(&mut self) -> Result<&mut Datum, Stop> {
        let (index, object) = (self.pop_number()?, self.pop_record()?);
        let fields = &mut self.heap[object].fields;
        Ok(index.to().and_then(|index: usize| fields.get_mut(index)).ok_or(Trap::Bounds)?)
    }

    pub fn free(&mut self) -> Result<(), Stop> {
        self.pop_record().map(|object| self.heap.kill(object))
    }

    pub fn ask(&mut self, code: &Code, question: Question) -> Result<(), Stop> {
        let answer = match question {
            Question::Length => {
                self.pop_record().map(|object| self.heap[object].fields.len().into())?
            }
            Question::Arity => {
                let function = self.pop();
                code.routines[self.routine_of(&function)?].parameters.len().into()
            }
            Question::IsObject => matches!(self.pop_set()?, Datum::Object(_)).into(),
            Question::IsFunction => {
                matches!(self.pop_set()?, Datum::Closure(_) | Datum::Function(_)).into()
            }
        };
        self.push_new(answer)
    }

    pub fn identical(&mut self) -> Result<(), Stop> {
        let is_same = match (self.pop_set()?, self.pop_set()?) {
            (Datum::Int(one), Datum::Int(other)) => one == other,
            (Datum::Function(one), Datum::Function(other)) => one == other,
            (one, other) => one.reference().is_some_and(|one| Some(one) == other.reference()),
        };
        self.push_new(is_same.into())
    }

    /// Makes a closure. Each variable that it shares moves to the heap, unless it is there already.
    pub fn close(&mut self, code: &Code, routine: usize) -> Result<(), Stop> {
        let captures = &code.routines[routine].captures;
        self.make_room(captures.len())?;
        let mut fields = Vec::new();
        for capture in captures {
            let address = self.address(capture.from)?;
            let cell = &mut self.cells[address];
            if !capture.is_copy && !matches!(cell, Datum::Shared(_)) {
                *cell = Datum::Shared(self.heap.add(Kind::Variable, [cell.clone()].into()));
            }
            fields.push(if capture.is_copy { self.heap.through(cell) } else { cell }.clone());
        }
        self.push_object(Kind::Closure(routine), fields)
    }

    /// Calls the function that lies below so many arguments.
    pub fn invoke(&mut self, code: &Code, arguments: usize, is_tail: bool) -> Result<(), Stop> {
        let function = self.operands.remove(self.operands.len() - arguments - 1);
        let routine = self.routine_of(&function)?;
        let callee = &code.routines[routine];
        if callee.parameters.len() != arguments {
            return Err(self
                .stuck(Misstep::Arguments { wanted: callee.parameters.len(), given: arguments }));
        }
        if is_tail {
            self.leave_early();
        }
        self.enter(code, routine, 0)?;
        if let (Some(closure), Some(frame)) = (function.reference(), self.frames.last()) {
            for (capture, field) in callee.captures.iter().zip(&self.heap[closure].fields) {
                self.cells[frame.base + capture.to] = field.clone();
            }
        }
        Ok(())
    }

    pub fn primitive(
        &mut self,
        count: usize,
        operation: &Operation,
        io: &mut Io,
    ) -> Result<(), Stop> {
        let mut operands =
            (0..count).map(|_| self.pop_number()).collect::<Result<Vec<Int>, _>>()?;
        operands.reverse();
        let Settings { word, heap_bytes, .. } = self.settings;
        let result = operation(Primitive { operands: &operands, word, heap_bytes, io })?;
        self.push_new(word.fit(result)?)
    }

    const FULL: Stop = Stop::Budget(crate::Exhausted::Memory);

    /// Collects, if that is due or the budget asks for it. All that is needed must be in a root.
    fn make_room(&mut self, words: usize) -> Result<(), Stop> {
        let with_garbage =
            (self.heap.words - self.heap.live.min(self.heap.words)).saturating_add(words);
        if !self.heap.is_due(words) && self.afford(with_garbage).is_ok() {
            return Ok(());
        }
        self.heap.collect(self.cells.iter().chain(&self.operands));
        // With less than an eighth to spare, the run would do little but collect.
        self.afford(words.saturating_add(self.heap.live / 8))
    }

    fn push_object(&mut self, kind: Kind, fields: Vec<Datum>) -> Result<(), Stop> {
        let object = self.heap.add(kind, fields.into());
        self.operands.push(if kind == Kind::Record {
            Datum::Object(object)
        } else {
            Datum::Closure(object)
        });
        Ok(())
    }

    fn routine_of(&mut self, function: &Datum) -> Result<usize, Stop> {
        match *function {
            Datum::Function(routine) => Ok(routine as usize),
            Datum::Closure(closure) if let Kind::Closure(routine) = self.heap[closure].kind => {
                Ok(routine)
            }
            _ => Err(self.stuck(Misstep::Misused(function.clone()))),
        }
    }

    fn pop_record(&mut self) -> Result<Reference, Stop> {
        match self.pop() {
            Datum::Object(object) if self.heap[object].kind == Kind::Dead => {
                Err(Trap::Memory.into())
            }
            Datum::Object(object) => Ok(object),
            other => Err(self.stuck(Misstep::Misused(other))),
        }
    }

    fn pop_set(&mut self) -> Result<Datum, Stop> {
        match self.pop() {
            unset @ Datum::Unset(_) => Err(self.stuck(Misstep::Misused(unset))),
            datum => Ok(datum),
        }
    }
}
