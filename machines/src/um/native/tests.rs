//! The two engines, side by side on random programs.
//!
//! A machine can go on after a trap, and these do. So one program fails in many ways, again and
//! again, inside loops that have been translated.

use fastrand::Rng;
use rungs_framework::{Io, Machine, Position, Settings, Span, Stop, Trap};

use super::{Engine, POLICY, Policy};
use crate::um::{Instruction, Operator, Register, Simulator, Value, format};
use crate::{Code, Entry, Instruction as _, Notes};

const EAGER: Policy = Policy { warm_up: 0, hot: 2, steps_a_trace: 0, most_loss: u64::MAX };

#[test]
fn the_engines_agree_on_programs_that_fail_loop_and_patch_themselves() {
    let (mut stops, mut native_steps, mut patched) = (Vec::new(), 0, 0);
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let code = program(&mut rng);
        let mut plain = Run::new(&code, None);
        let mut native = Run::new(&code, Some(EAGER));
        for _ in 0..60 {
            let (budget, meddling) = (rng.u64(1..1200), rng.u64(..));
            plain.meddle(meddling);
            native.meddle(meddling);
            let end = plain.go(budget);
            assert_eq!(native.go(budget), end, "seed {seed}");
            assert_eq!(native.state(), plain.state(), "seed {seed}");
            stops.push(end.stop);
        }
        native_steps += native.engine().native_steps;
        patched += native.engine().patches.len();
    }
    for trap in [Trap::Memory, Trap::Divide, Trap::Instruction, Trap::Output] {
        assert!(stops.contains(&Stop::Trap(trap)), "no program traps `{trap}`");
    }
    assert!(native_steps > 1_000_000 && patched > 50, "{native_steps} steps, {patched} patches");
}

#[test]
fn a_short_run_translates_nothing_and_a_long_one_does() {
    let mut run = Run::new(&code([ortho(1, 0), standard(Operator::Load, 0, 0, 1)]), Some(POLICY));
    run.go(POLICY.warm_up - 1);
    assert!(run.engine().code.is_none());
    run.go(1_000_000);
    assert!(run.engine().native_steps > 990_000);
}

#[cfg(target_os = "linux")]
#[test]
fn no_page_is_writable_and_executable() {
    let mut run = Run::new(&code([ortho(1, 0), standard(Operator::Load, 0, 0, 1)]), Some(EAGER));
    run.go(1000);
    assert!(run.engine().native_steps > 0);
    assert!(!std::fs::read_to_string("/proc/self/maps").unwrap().contains(" rwx"));
}

struct Run {
    um: Simulator,
    input: &'static [u8],
    output: Vec<u8>,
}

impl Run {
    fn new(code: &Code<Instruction>, policy: Option<Policy>) -> Self {
        let mut settings = Settings::new(Instruction::WORD);
        settings.max_memory = 1 << 16;
        let mut um = Simulator::load(code, &settings).unwrap();
        um.native = policy.map(|policy| Box::new(Engine::with(policy)));
        Self { um, input: b"some input", output: Vec::new() }
    }

    /// Changes the registers, so that code meets values that it was not translated for.
    fn meddle(&mut self, seed: u64) {
        let (um, rng) = (&mut self.um, &mut Rng::with_seed(seed));
        um[rng.u8(3..8)] = rng.choice([0, 0, 0, 1, 2, 5, 33, u32::MAX]).unwrap();
        if um.pc as usize >= um.program.len() {
            (um.pc, um[0]) = (0, 0);
        }
        // The array holds another program, in case it comes to be loaded.
        let words = format::words(&program(rng)).unwrap();
        let size = if rng.bool() { rng.u32(..8) } else { words.len() as u32 };
        let Ok(id) = um.memory.allocate(size) else { return };
        (0..size).zip(words).for_each(|(at, word)| *um.memory.word(id, at).unwrap() = word);
        um[rng.u8(1..3)] = id;
    }

    fn go(&mut self, budget: u64) -> rungs_framework::Run {
        self.um.run(&mut Io::new(&mut self.input, &mut self.output), budget)
    }

    fn state(&mut self) -> impl PartialEq + std::fmt::Debug {
        let Self { um, output, .. } = self;
        (um.pc, um.registers, um.position(), output, &um.program, um.memory.parts())
    }

    fn engine(&self) -> &Engine {
        self.um.native.as_ref().unwrap()
    }
}

/// An endless loop over random phrases. Each program favours some of them.
fn program(rng: &mut Rng) -> Code<Instruction> {
    let kinds: Vec<u32> = (0..rng.usize(1..8)).map(|_| rng.u32(..20)).collect();
    let length = rng.u32(4..50);
    let mut words = Vec::new();
    while words.len() < length as usize {
        words.extend(phrase(kinds[rng.usize(..kinds.len())], length, rng));
    }
    code(words.into_iter().chain([ortho(0, 0), standard(Operator::Load, 0, 0, 0)]))
}

/// By habit r0 is 0 and r1 and r2 hold arrays, so that most accesses succeed.
fn phrase(kind: u32, length: u32, rng: &mut Rng) -> Vec<Instruction> {
    use Operator::*;
    let mut register = |usual| if rng.u8(..12) == 0 { rng.u8(..8) } else { rng.u8(usual) };
    let [x, y, z] = [(); 3].map(|()| register(3..8));
    let (zero, array, any) = (register(0..1), register(1..3), register(0..3));
    let [here, there] = [(); 2].map(|()| rng.u32(..length + 3));
    let size = rng.choice([0, 1, 3, 4, 5, 9, 31, 32, 33, 40]).unwrap();
    let (offset, number) = (rng.u32(..6), rng.u32(1..1 << 25) >> rng.u32(..25));
    let access = |id, offset| match rng.clone().bool() {
        true => standard(Index, x, id, offset),
        false => standard(Amend, id, offset, x),
    };
    let arithmetic = standard(rng.clone().choice([Cmov, Add, Mul, Div, Nand]).unwrap(), x, y, z);
    match kind {
        0 | 1 => vec![arithmetic],
        2 => vec![ortho(z, number), arithmetic],
        3 => vec![ortho(y, number), standard(Nand, y, y, y), arithmetic],
        4 => vec![ortho(y, size), standard(Alloc, 0, array, y)],
        5 => vec![standard(Abandon, 0, 0, array), ortho(y, size), standard(Alloc, 0, array, y)],
        6 => vec![standard(Abandon, 0, 0, array), standard(Alloc, 0, array, y)],
        7 => vec![ortho(y, offset), access(any, y), ortho(z, size), access(any, z)],
        8 => vec![ortho(z, 1), standard(Add, y, y, z), access(any, y)],
        9 => vec![standard(Cmov, array, any, y), ortho(z, offset), access(array, z)],
        10 => vec![ortho(x, here), standard(Load, 0, zero, x)],
        11 => vec![
            ortho(x, here),
            ortho(y, there),
            standard(Cmov, x, y, z),
            standard(Load, 0, zero, x),
        ],
        12 => vec![standard(Load, 0, zero, x), ortho(x, here)],
        13 => vec![
            ortho(y, here),
            standard(Index, x, 0, y),
            ortho(y, there),
            standard(Amend, 0, y, x),
        ],
        14 => vec![ortho(z, size), standard(Div, x, y, z), standard(Cmov, zero, array, x)],
        15 => vec![standard(Input, 0, 0, x), standard(Output, 0, 0, y)],
        16 => vec![ortho(y, offset), access(array, y), ortho(y, offset + 1), access(array, y)],
        17 => {
            let touch = [ortho(x, 0), standard(Index, x, array, x)];
            let spare = [ortho(y, size), standard(Alloc, 0, y, y), standard(Cmov, y, array, z)];
            [&touch[..], &spare, &[standard(Abandon, 0, 0, y)], &touch].concat()
        }
        18 => {
            let fetch = [ortho(y, there), standard(Index, x, 0, y)];
            [fetch, [standard(Add, x, x, z), standard(Amend, 0, y, x)]].concat()
        }
        _ => vec![Instruction::decode(rng.u32(..))],
    }
}

/// Two words in three get a place in the source.
fn code(words: impl IntoIterator<Item = Instruction>) -> Code<Instruction> {
    let entries = words.into_iter().enumerate().map(|(address, instruction)| {
        let start = Position { line: address as u32 + 1, column: 1 };
        let span = if address % 3 == 0 { Span::NONE } else { Span { start, end: start } };
        (address, Entry::new(instruction, span))
    });
    Code::new(Notes::default(), entries.collect())
}

fn ortho(register: Register, value: u32) -> Instruction {
    Instruction::Orthography(register, Value::Number(value))
}

fn standard(operator: Operator, a: Register, b: Register, c: Register) -> Instruction {
    Instruction::Standard(operator, [a, b, c])
}
