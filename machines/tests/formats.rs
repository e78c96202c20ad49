//! Random code reads back from its listing and from its file, and then behaves as it did.

use fastrand::Rng;
use rungs_framework::{Int, Io, Ir, Run, Settings, Source, Span, Terminal, Text, Trap, execute};
use rungs_machines::{Code, Entry, Instruction, Mark, Notes, acc, am, pm, tm, um};

const PROGRAMS: u64 = 200;
const LENGTH: usize = 24;

#[test]
fn tm_code_reads_back() {
    use tm::Instruction::{Memory, Registers};
    reads_back(|rng| {
        let [r, s, t] = [(); 3].map(|()| rng.u8(..8));
        match rng.bool() {
            true => Registers(keyword(rng, tm::RegisterOp::from_word), r, s, t),
            false => {
                let op = keyword(rng, tm::MemoryOp::from_word);
                Memory(op, r, tm::Address::Based(number(rng) as i32, s))
            }
        }
    });
}

#[test]
fn am_code_reads_back() {
    use am::Instruction::*;
    reads_back(|rng| {
        let cell = am::Cell { links: rng.usize(..2), offset: number(rng) as i32 };
        let to = am::Address::At(number(rng));
        match rng.u8(..28) {
            0 => Load(cell),
            1 => Store(cell),
            2 => LoadIndexed(cell),
            3 => StoreIndexed(cell),
            4 => Jump(to),
            5 => JumpFalse(to),
            6 => Call { to, links: cell.links, variables: rng.usize(..4) },
            7 => Bounds(number(rng), number(rng)),
            8 => rng.choice([Return, Not, Read]).unwrap(),
            9..13 => Write,
            13..17 => Operate(keyword(rng, am::Operator::from_word)),
            _ => Lit(integer(rng)),
        }
    });
}

#[test]
fn acc_code_reads_back() {
    use acc::Opcode::{Block, Halt, Write};
    reads_back(|rng| {
        let opcode = keyword(rng, acc::Opcode::from_word);
        let operand = match opcode {
            Write | Halt => Int::ZERO,
            Block => rng.usize(..9).into(),
            _ => integer(rng),
        };
        acc::Instruction(opcode, acc::Operand::Number(operand))
    });
}

#[test]
fn pm_code_reads_back() {
    use pm::{Macro::*, Primitive::*};
    reads_back(|rng| -> pm::Instruction {
        let (level, word) = (rng.i16(0..3), number(rng) as i16);
        let operand = pm::Operand::Number(word);
        let bare = [
            Halt, Load, Store, PushMt, Pop, PopN, Dup, DupN, Br, Bf, Neg, Add, Sub, Mul, Div, Eq,
            Lt, Or, Swap, ReadC, PrintC, ReadI, PrintI, TrOn, TrOff,
        ];
        let jumps = [Jump(operand), BranchFalse(operand), SetUpCall(operand)];
        let frames = [SaveContext(level), RestoreContext(level, word), Reserve(word)];
        match rng.u8(..12) {
            0 => rng.choice([Addr(level, word), SetD(level), ILimit(word)]).unwrap().into(),
            1 => rng.choice([jumps, frames].concat()).unwrap().into(),
            2 => rng.choice([Not, PutNewline]).unwrap().into(),
            3 => {
                let text: String = (0..rng.u8(..6)).map(|_| rng.char('\0'..='\x7f')).collect();
                pm::Instruction::PutText(Text::from(text.as_str()))
            }
            4..8 => rng.choice(bare).unwrap().into(),
            _ => Push(operand).into(),
        }
    });
}

#[test]
fn um_code_reads_back() {
    reads_back(|rng| match rng.bool() {
        true => um::Instruction::Orthography(rng.u8(..8), um::Value::Number(rng.u32(..99))),
        false => um::Instruction::decode(rng.u32(..)),
    });
}

#[test]
fn no_bit_of_a_um_file_is_lost_in_its_listing() {
    let mut rng = Rng::with_seed(0);
    // Half of the words have no bits but those of an operator and its registers.
    let words = (0..4000).map(|index| rng.u32(..) & [u32::MAX, 0xf000_01ff][index % 2]);
    let file: Vec<u8> = words.flat_map(u32::to_be_bytes).collect();
    let listing = Code::<um::Instruction>::from_file("", &file).unwrap().print().to_string();
    let read = Code::<um::Instruction>::read(&Source::new("", listing)).unwrap();
    assert!(read.file(&Settings::new(um::Instruction::WORD)) == Some(file));
}

fn reads_back<I: Instruction>(instruction: fn(&mut Rng) -> I) {
    let (mut settings, mut loaded) = (Settings::new(I::WORD), 0);
    settings.max_memory = 1 << 20;
    for seed in 0..PROGRAMS {
        let code = program(&mut Rng::with_seed(seed), instruction);
        let listing = code.print().to_string();
        let from_listing = Code::<I>::read(&Source::new("", &listing)).unwrap();
        assert_eq!(from_listing.print().to_string(), listing);

        let Some(behaviour) = run(&code, &settings) else { continue };
        let file = code.file(&settings).unwrap();
        let from_file = Code::<I>::from_file("", &file).unwrap();
        assert!(from_file.file(&settings) == Some(file), "{listing}");
        for read in [from_listing, from_file] {
            assert_eq!(run(&read, &settings).as_ref(), Some(&behaviour), "{listing}");
        }
        loaded += 1;
    }
    assert!(loaded > PROGRAMS / 2, "only {loaded} programs could be loaded");
}

/// Each program ends in a halt that stands for a trap.
fn program<I: Instruction>(rng: &mut Rng, instruction: fn(&mut Rng) -> I) -> Code<I> {
    let mut entries: Vec<_> =
        (0..rng.usize(..LENGTH)).map(|_| Entry::new(instruction(rng), Span::NONE)).collect();
    let mark = rng.choice([Trap::Bounds, Trap::Stack, Trap::Undefined]).map(Mark::Trap);
    entries.push(Entry { mark, ..Entry::new(I::halt(), Span::NONE) });
    let placed = entries.into_iter().scan(I::FIRST_ADDRESS, |next, entry| {
        Some((std::mem::replace(next, *next + entry.instruction.size()), entry))
    });
    let mut notes = Notes::default();
    notes.output_bytes = rng.u8(..4) == 0;
    Code::new(notes, placed.collect())
}

fn run<I: Instruction>(code: &Code<I>, settings: &Settings) -> Option<(Vec<u8>, Run)> {
    let mut machine = code.start(settings).ok()?;
    let (mut input, mut output) = (&b"7 -2 0 65"[..], Vec::new());
    let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), 100, None);
    Some((output, run))
}

fn keyword<K: Terminal>(rng: &mut Rng, from_word: fn(&str) -> Option<K>) -> K {
    from_word(rng.choice(K::WORDS).unwrap()).unwrap()
}

/// Mostly one that can be an address, and now and then one at the edge of some word.
fn number(rng: &mut Rng) -> i64 {
    let edges = [-1, i16::MIN.into(), i16::MAX.into(), i32::MIN.into(), i32::MAX.into(), i64::MIN];
    if rng.u8(..8) == 0 { rng.choice(edges).unwrap() } else { rng.i64(0..LENGTH as i64) }
}

fn integer(rng: &mut Rng) -> Int {
    if rng.u8(..16) == 0 {
        Int::parse(&rng.i128(..).to_string()).unwrap()
    } else {
        number(rng).into()
    }
}
