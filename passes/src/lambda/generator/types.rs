//! The types of a generated program.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    Void,
    Vector(Rc<[Type]>),
    Function(Rc<Signature>),
}

#[derive(PartialEq)]
pub struct Signature {
    /// A function calls only those of a lower rank. So every program ends, whatever it stores where.
    pub rank: usize,
    pub parameters: Vec<Type>,
    pub result: Type,
}

/// A few types, each made of earlier ones. With so few, a wanted value is often in scope already.
pub fn pool(random: &mut Rng) -> Vec<Type> {
    let mut pool = vec![Type::Integer, Type::Boolean, Type::Void];
    for rank in 0..random.usize(2..7) {
        let is_wide = random.u8(..5) == 0;
        let count = if is_wide { random.usize(5..10) } else { random.usize(..4) };
        let parts: Vec<Type> = (0..count).map(|_| part(random, &pool)).collect();
        pool.push(match random.u8(..5) {
            0 | 1 => Type::Vector(parts.into()),
            _ => Type::Function(
                Signature { rank, parameters: parts, result: part(random, &pool) }.into(),
            ),
        });
    }
    pool
}

/// Large types take long to write, so a part is never a large one.
fn part(random: &mut Rng, pool: &[Type]) -> Type {
    let small = random.choice(pool).filter(|it| random.bool() && it.to_string().len() < 50);
    small.cloned().unwrap_or(Type::Integer)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer => write!(f, "Integer"),
            Self::Boolean => write!(f, "Boolean"),
            Self::Void => write!(f, "Void"),
            Self::Vector(fields) => {
                write!(f, "(Vector{})", String::from_iter(fields.iter().map(|it| format!(" {it}"))))
            }
            Self::Function(it) => {
                let parameters = String::from_iter(it.parameters.iter().map(|it| format!("{it} ")));
                write!(f, "({parameters}-> {})", it.result)
            }
        }
    }
}
