//! Describes a function to the analyses of [`flow`](rungs_framework::flow), which then do what the
//! course's `uncover_live` and `build_interference` do.
//!
//! A call does not say how many arguments it has. So it is taken to read each argument register that
//! has been written since the call before.

use foldhash::HashSet;
use rungs_framework::Name;
use rungs_framework::flow::{Block, Blocks, Jump, Routine, Stmt};
use rungs_machines::x86::{BinaryOp, Callee, Instruction, Line, PlainOp, Size};

use super::effects::{ARGUMENTS, Effects};
use super::{Draft, Function, Location, Stage};

impl<S: Stage> Blocks for Draft<S> {
    type Program = Self;
    type Variable = Location;

    fn routines(draft: &Self) -> Vec<Routine<Location>> {
        draft.functions.iter().map(|function| describe(function, |_| true)).collect()
    }

    fn is_register(location: Location) -> bool {
        matches!(location, Location::Register(_))
    }
}

/// The basic blocks of a function, with what they do to those locations that matter.
pub fn describe(function: &Function, matters: impl Fn(Location) -> bool) -> Routine<Location> {
    let own: HashSet<Name> = function.labels().collect();
    let mut cutter = Cutter { blocks: Vec::new(), runs_on: false, arguments: Vec::new() };
    cutter.start(function.name);
    for (position, (line, _)) in function.code.iter().enumerate() {
        match *line {
            Line::Label(label) => cutter.start(label),
            // A jump out of the function is to a trap, which needs nothing.
            Line::Instruction(Instruction::JumpIf(_, label)) if !own.contains(&label) => {}
            Line::Instruction(Instruction::JumpIf(_, label)) => cutter.may_go_to(label),
            Line::Instruction(Instruction::Jump(Callee::Label(label))) => {
                cutter.may_go_to(label);
                cutter.runs_on = false;
            }
            Line::Instruction(instruction) => {
                if !cutter.runs_on || !cutter.last().end.targets.is_empty() {
                    cutter.start(format!("{}+{position}", function.name).as_str().into());
                }
                cutter.add(instruction, &matters);
                // A jump through a table may lead anywhere.
                if let Instruction::Jump(Callee::Indirect(_)) = instruction {
                    cutter.last().end.targets.extend(function.labels());
                }
            }
            _ => {}
        }
    }
    Routine::new(function.name, cutter.blocks)
}

struct Cutter {
    blocks: Vec<Block<Location>>,
    /// Whether the last instruction may be followed by the next.
    runs_on: bool,
    /// The argument registers that have been written since the last call.
    arguments: Vec<Location>,
}

impl Cutter {
    fn start(&mut self, label: Name) {
        self.may_go_to(label);
        self.blocks.push(Block::new(label, [], Jump::new([], [])));
        self.runs_on = true;
    }

    fn may_go_to(&mut self, label: Name) {
        if self.runs_on {
            self.last().end.targets.push(label);
        }
    }

    fn add(&mut self, instruction: Instruction, matters: impl Fn(Location) -> bool) {
        use Instruction::{Binary, Call, Conclusion, Jump, Plain, TailJump};

        let Effects { mut reads, mut writes } = Effects::of(instruction);
        if matches!(instruction, Call(_) | TailJump(_) | Plain(PlainOp::Syscall)) {
            reads.append(&mut self.arguments);
        } else {
            let set =
                ARGUMENTS.map(Location::Register).into_iter().filter(|it| writes.contains(it));
            self.arguments.extend(set);
        }
        reads.retain(|&it| matters(it));
        writes.retain(|&it| matters(it));

        let mut stmt = Stmt::new(reads, writes);
        if let Binary(BinaryOp::Mov, Size::Quad, from, _) = instruction {
            stmt.source = Location::of(from).filter(|&it| matters(it));
        }
        self.last().stmts.push(stmt);
        self.runs_on =
            !matches!(instruction, Jump(_) | TailJump(_) | Conclusion | Plain(PlainOp::Ud2));
    }

    fn last(&mut self) -> &mut Block<Location> {
        self.blocks.last_mut().expect("the function's own label starts one")
    }
}
