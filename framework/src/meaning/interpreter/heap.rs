//! The interpreter's heap, and its collector: mark what can be reached, and sweep the rest.

use std::ops::{Index, IndexMut};

use crate::meaning::datum::{Datum, Reference};

/// The words that an object takes besides its fields.
const OVERHEAD: usize = 4;
/// So little garbage is not worth a collection.
const SMALLEST_LIMIT: usize = 1 << 14;

#[derive(Default)]
pub struct Heap {
    objects: Vec<Option<Object>>,
    vacant: Vec<Reference>,
    /// The words that the objects take, garbage included.
    pub words: usize,
    /// The words that they took just after the last collection.
    pub live: usize,
    limit: usize,
    numbered: u32,
}

pub struct Object {
    pub kind: Kind,
    pub fields: Box<[Datum]>,
    /// What a person knows it by.
    pub number: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Record,
    /// Its fields are what this routine captures.
    Closure(usize),
    /// One variable that a closure shares. The program never sees it as an object.
    Variable,
    /// A record that has been freed. It keeps its place while anything refers to it.
    Dead,
}

impl Heap {
    pub fn add(&mut self, kind: Kind, fields: Box<[Datum]>) -> Reference {
        self.words += fields.len() + OVERHEAD;
        self.numbered = self.numbered.wrapping_add((kind != Kind::Variable).into());
        let place = self.vacant.pop().unwrap_or_else(|| {
            self.objects.push(None);
            Reference::new(self.objects.len() - 1)
        });
        self.objects[place.index()] = Some(Object { kind, fields, number: self.numbered });
        place
    }

    pub fn kill(&mut self, object: Reference) {
        self[object].kind = Kind::Dead;
        self.words -= std::mem::take(&mut self[object].fields).len();
    }

    /// Whether to collect before so many more words are taken.
    pub fn is_due(&self, more: usize) -> bool {
        self.words.saturating_add(more) > self.limit.max(SMALLEST_LIMIT)
    }

    pub fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a Datum>) {
        let (mut is_reached, mut root_count) = (vec![false; self.objects.len()], 0);
        let roots = roots.inspect(|_| root_count += 1);
        let mut waiting: Vec<Reference> = roots.filter_map(Datum::reference).collect();
        while let Some(object) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[object.index()], true) {
                waiting.extend(self[object].fields.iter().filter_map(Datum::reference));
            }
        }
        for (index, place) in self.objects.iter_mut().enumerate() {
            if let Some(garbage) = place.take_if(|_| !is_reached[index]) {
                self.words -= garbage.fields.len() + OVERHEAD;
                self.vacant.push(Reference::new(index));
            }
        }
        // The next collection waits until as much has been allocated as this one had to look at.
        (self.live, self.limit) = (self.words, 2 * self.words + root_count + self.objects.len());
    }

    /// What a cell holds, even if its variable has moved here.
    pub fn through<'a>(&'a self, cell: &'a Datum) -> &'a Datum {
        if let Datum::Shared(variable) = *cell { &self[variable].fields[0] } else { cell }
    }
}

impl Index<Reference> for Heap {
    type Output = Object;

    fn index(&self, object: Reference) -> &Object {
        self.objects[object.index()].as_ref().expect("what can be reached is never swept")
    }
}

impl IndexMut<Reference> for Heap {
    fn index_mut(&mut self, object: Reference) -> &mut Object {
        self.objects[object.index()].as_mut().expect("what can be reached is never swept")
    }
}
