//! Gives every routine a frame, and every variable a place in one.
//!
//! ```text
//! begin                        proc p in main
//!   var x                        frame at level 1, size 1, dirty
//!   routine p()                    0: var y
//!   begin                        y[1:0] := 0
//!     var y             =>       y[1:0] := x[0:0]
//!     y := x                   end
//!   end
//!   call p()                   proc main
//! end                            frame at level 0, size 1, zeroed
//!                                  0: var x
//!                                call p()
//!                              end
//! ```
//!
//! An inner block gets no frame of its own. Its variables lie above those of the blocks around it,
//! where its siblings' lie too, so it clears them each time it is entered. Once variables have
//! levels, routines need not nest any more, and each is lifted out to stand before its parent.

use foldhash::HashMap;
use rungs_framework::{Cx, Name, Span, pass};

use crate::ir::framed::{self, SlotId};
use crate::ir::{Contents, Kind, linear};
use crate::{Convention, FramePart, Frames, MAX_WORDS};

/// The pass `frame-layout`.
#[derive(Clone)]
pub struct FrameLayout {
    frames: Frames,
    /// The level and the offset of each variable.
    homes: HashMap<Name, (u32, i32)>,
    open: Open,
    finished: Vec<framed::RoutineId>,
    words: usize,
}

/// The frame that is being laid out.
#[derive(Clone, Default)]
struct Open {
    owner: Option<Name>,
    level: u32,
    slots: Vec<SlotId>,
    /// The first free offset, and the highest that it has been.
    next: i32,
    end: i32,
}

impl FrameLayout {
    /// Lays frames out as a target wants them.
    pub fn new(frames: Frames) -> Self {
        Self {
            frames,
            homes: HashMap::default(),
            open: Open::default(),
            finished: Vec::new(),
            words: 0,
        }
    }
}

/// Gives each routine a frame, and each variable a level and an offset.
#[pass("frame-layout", linear => framed)]
impl FrameLayout {
    fn program(&mut self, cx: &Cx, program: &linear::ProgramId) -> framed::ProgramId {
        let linear::Program { ports, body } = &cx[program];
        // The in/out frame has the offsets of a main frame, and the main frame is nested in it.
        self.open.next = self.frames.main.first_variable();
        for port in ports {
            cx.visit(port, || {
                self.allocate(cx, cx[port].name, 1, |offset| cx.var(offset, cx[port].name))
            });
        }
        let (ports, main) = (std::mem::take(&mut self.open.slots), Name::from("main"));
        let is_taken =
            cx.input().all::<linear::Head>(program).iter().any(|head| cx[head].name == main);
        let main = if is_taken { cx.fresh(main) } else { main };
        let head = linear::Head { name: main, parameters: Vec::new(), result: None };
        self.routine(cx, &head, body, u32::from(!ports.is_empty()), self.frames.main);
        cx.program(ports, std::mem::take(&mut self.finished))
    }

    fn routine(
        &mut self,
        cx: &Cx,
        head: &linear::Head,
        body: &linear::BlockId,
        level: u32,
        convention: Convention,
    ) {
        let first = convention.first_offset(head.parameters.len());
        let new =
            Open { owner: Some(head.name), level, slots: Vec::new(), next: first, end: first };
        let parent = std::mem::replace(&mut self.open, new);
        for part in convention.parts {
            if let FramePart::Reserved(purpose) = *part {
                self.take(1, cx.at(Span::NONE, || cx.reserved(self.open.next, purpose)));
            } else if let FramePart::Parameters = part {
                head.parameters.iter().for_each(|param| self.param(cx, param));
            }
        }
        let body = self.block(cx, body, convention.zeroed);

        let kind = if head.result.is_some() { Kind::Function } else { Kind::Procedure };
        let contents = if convention.zeroed { Contents::Zeroed } else { Contents::Dirty };
        let owner = parent.owner;
        let Open { slots, end, .. } = std::mem::replace(&mut self.open, parent);
        let frame = cx.at(Span::NONE, || cx.frame(level, (end - first) as usize, contents, slots));
        self.finished.push(cx.routine(kind, head.name, owner, frame, body));
    }

    fn param(&mut self, cx: &Cx, param: &linear::ParamId) {
        self.allocate(cx, cx[param].name, 1, |offset| cx.parameter(offset, cx[param].name));
    }

    /// `zeroed` tells whether the block's variables are 0 already when it is entered.
    fn block(&mut self, cx: &Cx, block: &linear::BlockId, zeroed: bool) -> framed::StmtId {
        let linear::Block { decls, body } = &cx[block];
        let base = self.open.next;
        let clears: Vec<_> = decls.iter().filter_map(|decl| self.decl(cx, decl)).collect();
        for decl in decls {
            if let linear::Decl::Routine { head, body } = &cx[decl] {
                let (level, convention) = (self.open.level + 1, self.frames.routine);
                cx.visit(decl, || self.routine(cx, &cx[head], body, level, convention));
            }
        }
        let body = self.stmt(cx, body);
        self.open.next = base;
        if zeroed { body } else { cx.seq([cx.seq(clears), body]) }
    }

    /// Places a variable, and gives the statement that clears it.
    fn decl(&mut self, cx: &Cx, decl: &linear::DeclId) -> Option<framed::StmtId> {
        let (level, offset) = (self.open.level, self.open.next);
        match cx[decl] {
            linear::Decl::Var { name, .. } => {
                self.allocate(cx, name, 1, |offset| cx.var(offset, name));
                Some(cx.assign(cx.variable(name, level, offset), cx.number(0)))
            }
            linear::Decl::Array { name, size } => {
                let size = size as usize;
                self.allocate(cx, name, size, |offset| cx.array(offset, name, size));
                Some(cx.clear(name, level, offset, size))
            }
            linear::Decl::Routine { .. } => None,
        }
    }

    fn stmt(&mut self, cx: &Cx, stmt: &linear::StmtId) -> framed::StmtId {
        match &cx[stmt] {
            linear::Stmt::Nested { block } => self.block(cx, block, false),
        }
    }

    fn place(&mut self, cx: &Cx, place: &linear::PlaceId) -> framed::PlaceId {
        match &cx[place] {
            linear::Place::Variable { name } => {
                let (level, offset) = self.homes[name];
                cx.variable(name, level, offset)
            }
            linear::Place::Element { name, index } => {
                let (level, offset) = self.homes[name];
                cx.element(name, level, offset, self.expr(cx, index))
            }
        }
    }

    fn allocate(&mut self, cx: &Cx, name: Name, size: usize, slot: impl FnOnce(i32) -> SlotId) {
        self.homes.insert(name, (self.open.level, self.open.next));
        let (before, words) = (self.words, self.words + size);
        self.words = words;
        if words <= MAX_WORDS {
            self.take(size, slot(self.open.next));
        } else if before <= MAX_WORDS {
            cx.error(
                "limit",
                format!("the variables up to here need {words} words, but there are {MAX_WORDS}"),
            );
        }
    }

    fn take(&mut self, size: usize, slot: SlotId) {
        self.open.slots.push(slot);
        self.open.next += size as i32;
        self.open.end = self.open.end.max(self.open.next);
    }
}
