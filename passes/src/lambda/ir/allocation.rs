//! The meanings of the forms that manage the heap.
//!
//! An interpreter's own heap needs none of them. So they only keep account of what a real one would
//! need: that each allocation has made sure of its room, and that each object is filled.

use rungs_framework::meaning::{Action, Definition, Place, Value};
use rungs_framework::{Meaning, Name, Op};

use super::meanings::{agree, at_most, breach, closure, field, run, void};
use super::terminals::{Kind, MAX_FIELDS, object_bytes};

/// The bytes that are free. A collection frees just those that it is asked for.
const FREE: &str = "free";
/// Those of them that the program has made sure of.
const SURE: &str = "sure";
/// The object that was allocated last, and a bit for each of its fields that is not yet set.
const NEWEST: &str = "newest";
const BLANKS: &str = "blanks";

/// A real heap grows by what it is asked for, and so cannot be asked for just anything.
const MAX_REQUEST: usize = 1 << 24;

/// A program whose heap starts with the room that is asked for, or else with none.
pub fn with_heap(m: &Meaning, mut functions: Vec<Definition>, main: Name) -> Action {
    let first = m.primitive(vec![], |call| Ok(call.heap_bytes.unwrap_or(0).into()));
    functions.push(m.define_value(m.hidden(FREE), first));
    functions.extend([SURE, NEWEST, BLANKS].map(|it| m.define_value(m.hidden(it), m.int(0))));
    m.unique_scope(functions, m.seq([run(m, main), check_filled(m)]))
}

pub fn has_room(m: &Meaning, bytes: u32) -> Value {
    let make_sure = m.after(m.store(account(m, SURE), m.int(bytes)), m.int(1));
    m.choose(
        covers(m, SURE, bytes),
        m.int(1),
        m.choose(covers(m, FREE, bytes), make_sure, m.int(0)),
    )
}

pub fn collect(m: &Meaning, bytes: u32) -> Action {
    let [free, sure] = [FREE, SURE].map(|it| m.store(account(m, it), m.int(bytes)));
    m.seq([at_most(m, MAX_REQUEST, bytes as usize, "bytes"), check_filled(m), free, sure])
}

/// Each field starts as some value of its kind, which is how the object remembers its header.
pub fn allocate(m: &Meaning, arity: Option<u32>, fields: Vec<Kind>) -> Value {
    let (bytes, blanks) = (object_bytes(fields.len()), bit(fields.len()) - 1);
    let less = |it| m.binary(m.load(account(m, it)), Op::Sub, m.int(bytes));
    let take = m.seq([FREE, SURE].map(|it| m.store(account(m, it), less(it))));
    let full = breach(m, "heap", "an allocation has not made sure of its room");
    let blank = |kind| if kind == Kind::Pointer { m.object(vec![]) } else { m.int(0) };
    let fields: Vec<Value> = fields.into_iter().map(blank).collect();
    let object = match arity {
        Some(arity) => closure(m, arity, fields),
        None => m.after(at_most(m, MAX_FIELDS, fields.len(), "fields"), m.object(fields)),
    };
    let steps = [
        check_filled(m),
        m.if_(covers(m, SURE, bytes), take, Some(full)),
        m.store(account(m, NEWEST), object),
        m.store(account(m, BLANKS), m.int(blanks)),
    ];
    m.after(m.seq(steps), m.load(account(m, NEWEST)))
}

/// Sets a field, which the header must mark as a pointer just if the value is one.
pub fn put_by_header(m: &Meaning, tuple: Value, index: u32, value: Value) -> Value {
    let (object, new) = (m.hidden("tuple"), m.hidden("value"));
    let field = || field(m, m.value_of(object), index);
    let message = "the header marks a `Word` as a pointer, or fails to mark a `Pointer`";
    let others = blanks_among(m, !bit(index as usize));
    let is_newest = m.identical(m.value_of(object), m.load(account(m, NEWEST)));
    let steps = [
        agree(m, m.is_object(m.value_of(new)), m.is_object(m.load(field())), message),
        m.store(field(), m.value_of(new)),
        m.if_(is_newest, m.store(account(m, BLANKS), others), None),
    ];
    m.let_(vec![(object, tuple), (new, value)], void(m, m.seq(steps)))
}

/// A tuple that is about to be read, whose field must have been set.
pub fn filled(m: &Meaning, tuple: Value, index: u32) -> Value {
    let it = m.hidden("tuple");
    let blank = m.if_(blanks_among(m, bit(index as usize)), breach(m, "field", BLANK), None);
    let check = m.if_(m.identical(m.value_of(it), m.load(account(m, NEWEST))), blank, None);
    m.let_(vec![(it, tuple)], m.after(check, m.value_of(it)))
}

fn check_filled(m: &Meaning) -> Action {
    m.if_(m.load(account(m, BLANKS)), breach(m, "field", BLANK), None)
}

const BLANK: &str = "a field of the newest object has not been set";

fn blanks_among(m: &Meaning, bits: i64) -> Value {
    m.primitive(vec![m.load(account(m, BLANKS))], move |call| {
        Ok((call.operands[0].to::<i64>().unwrap_or(0) & bits).into())
    })
}

/// A field beyond the last that there can be is refused anyway.
fn bit(field: usize) -> i64 {
    1 << field.min(MAX_FIELDS)
}

fn covers(m: &Meaning, name: &str, bytes: u32) -> Value {
    m.binary(m.load(account(m, name)), Op::Ge, m.int(bytes))
}

fn account(m: &Meaning, name: &str) -> Place {
    m.variable(m.hidden(name))
}
