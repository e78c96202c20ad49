//! The plain interpreter: fetch a word, decode it, and carry it out.

use rungs_framework::{Io, Stop, Trap};

use super::operators::{Core, Jump, Watch};
use super::{Instruction, Simulator, Value};

impl Simulator {
    /// Carries out instructions until no steps are `left`, or one of them stops the run.
    pub(super) fn interpret(
        &mut self,
        io: &mut Io,
        left: &mut u64,
        watch: &mut impl Watch,
    ) -> Result<(), Stop> {
        while *left > 0 {
            self.interpret_to_jump(io, left, watch)?;
        }
        Ok(())
    }

    /// The same, for so many `steps` at most.
    pub(super) fn interpret_some(
        &mut self,
        steps: u64,
        io: &mut Io,
        left: &mut u64,
        watch: &mut impl Watch,
    ) -> Result<(), Stop> {
        let mut share = steps.min(*left);
        *left -= share;
        let outcome = self.interpret(io, &mut share, watch);
        *left += share;
        outcome
    }

    /// The same, as far as the next jump. The steps are counted once for that whole stretch.
    #[inline(always)]
    pub(super) fn interpret_to_jump(
        &mut self,
        io: &mut Io,
        left: &mut u64,
        watch: &mut impl Watch,
    ) -> Result<(), Stop> {
        let start = self.pc as usize;
        if start >= self.program.len() {
            // As after any trap, the program counter is just past the word that failed.
            self.pc = self.pc.wrapping_add(1);
            *left -= 1;
            return Err(Trap::Instruction.into());
        }
        let (mut pc, end) = (start, start + (*left).min(u32::MAX.into()) as usize);
        let outcome = self.stretch(&mut pc, end, io, watch);
        *left -= (pc - start) as u64;
        self.pc = pc as u32;

        let Some(Jump { array, target }) = outcome? else { return Ok(()) };
        // A trap in a runtime routine points at the jump that led there.
        self.sources.note(self.pc - 1);
        if array != 0 {
            self.memory.load(array, &mut self.program)?;
            self.sources.forget();
            watch.replaced();
        }
        self.pc = target;
        Ok(())
    }

    /// Carries out the words from `pc` on, until it reaches `end` or a jump.
    #[inline(always)]
    fn stretch(
        &mut self,
        pc: &mut usize,
        end: usize,
        io: &mut Io,
        watch: &mut impl Watch,
    ) -> Result<Option<Jump>, Stop> {
        let Self { registers, memory, program, .. } = self;
        let (end, mut core) = (end.min(program.len()), Core { r: registers, memory, program });
        while *pc < end {
            let word = core.program[*pc];
            *pc += 1;
            match Instruction::decode(word) {
                Instruction::Orthography(a, Value::Number(value)) => core.r[usize::from(a)] = value,
                Instruction::Standard(operator, abc) => {
                    let abc = abc.map(usize::from);
                    if let Some(jump) = core.operate(operator, abc, *pc, io, watch)? {
                        return Ok(Some(jump));
                    }
                }
                _ => return Err(Trap::Instruction.into()),
            }
        }
        Ok(None)
    }
}
