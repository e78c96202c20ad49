//! Names, and a supply of new ones.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use foldhash::HashMap;

use super::{Terminal, Token};

/// The name of a variable, a routine or a label. It is as cheap to copy and compare as a number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// Each spelling is kept once, for good, and a name is its position here.
static SPELLINGS: boxcar::Vec<&str> = boxcar::Vec::new();
static KNOWN: LazyLock<Mutex<HashMap<&str, Name>>> = LazyLock::new(Mutex::default);

impl Name {
    /// Its spelling.
    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.0 as usize]
    }

    /// The name as the program spelt it: `x` for `x.2`.
    pub fn stem(self) -> &'static str {
        self.split().0
    }

    /// A number that no other name has.
    pub(crate) fn number(self) -> usize {
        self.0 as usize
    }

    fn split(self) -> (&'static str, u64) {
        let numbered = self.as_str().rsplit_once('.');
        let numbered =
            numbered.and_then(|(stem, number)| Some((stem, number.parse::<u32>().ok()?)));
        numbered.map_or((self.as_str(), 0), |(stem, number)| (stem, number.into()))
    }
}

/// Hands out names that a program does not hold yet: `loop.1`, `loop.2`, …
///
/// A front end whose names may hold a dot tells it of them with [`Names::avoid`], as the reader of a
/// notation does.
#[derive(Clone, Debug, Default)]
pub struct Names {
    highest: HashMap<&'static str, u64>,
}

impl Names {
    /// A new name that starts like `like`.
    pub fn fresh(&mut self, like: impl Into<Name>) -> Name {
        let stem = like.into().stem();
        let number = self.highest.entry(stem).or_default();
        *number += 1;
        Name::from([stem, ".", itoa::Buffer::new().format(*number)].concat().as_str())
    }

    /// Makes sure that `taken` is never handed out.
    pub fn avoid(&mut self, taken: Name) {
        if let (stem, number @ 1..) = taken.split() {
            let highest = self.highest.entry(stem).or_default();
            *highest = number.max(*highest);
        }
    }
}

impl Terminal for Name {
    const EXPECTED: &'static str = "a name";

    fn print(&self) -> Token {
        Token::Name(*self)
    }

    fn read(token: &Token) -> Option<Self> {
        if let Token::Name(name) = token { Some(*name) } else { None }
    }
}

impl From<&str> for Name {
    fn from(spelling: &str) -> Self {
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.get(spelling).copied().unwrap_or_else(|| {
            let spelling = &*String::from(spelling).leak();
            let name = Self(SPELLINGS.push(spelling).try_into().expect("there are under 2^32"));
            known.insert(spelling, name);
            name
        })
    }
}

impl From<&Name> for Name {
    fn from(name: &Name) -> Self {
        *name
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
