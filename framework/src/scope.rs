//! An environment that a pass hands down the tree.

use std::ops::Index;
use std::sync::Arc;

use crate::Name;

/// What is known of each name that is visible: by default, the name that takes its place.
///
/// [`with`](Self::with) leaves the old scope as it was, so a binding ends where the call that was
/// given it does.
///
/// ```
/// # use rungs_framework::{Name, Scope};
/// let x = Name::from("x");
/// let outer = Scope::default().with(x, 1);
/// let inner = outer.with(x, 2);
/// assert_eq!((outer[&x], inner[&x]), (1, 2));
/// ```
#[derive(Debug)]
pub struct Scope<T = Name>(Option<Arc<Entry<T>>>);

/// The bits of a name's number lead down to its entry. Scopes share all but that one path.
#[derive(Debug)]
struct Entry<T> {
    name: Name,
    value: Arc<T>,
    below: [Scope<T>; 2],
}

impl<T> Scope<T> {
    /// This scope and one more binding, which hides any other of that name.
    #[must_use]
    pub fn with(&self, name: impl Into<Name>, value: T) -> Self {
        let name = name.into();
        self.insert(name, Arc::new(value), name.number())
    }

    /// The same for several.
    #[must_use]
    pub fn with_all<N: Into<Name>>(&self, bindings: impl IntoIterator<Item = (N, T)>) -> Self {
        bindings.into_iter().fold(self.clone(), |scope, (name, value)| scope.with(name, value))
    }

    /// What a name is bound to, if it is visible.
    pub fn get(&self, name: &Name) -> Option<&T> {
        let (mut entry, mut path) = (self.0.as_deref()?, name.number());
        while entry.name != *name {
            (entry, path) = (entry.below[path % 2].0.as_deref()?, path / 2);
        }
        Some(&entry.value)
    }

    fn insert(&self, name: Name, value: Arc<T>, path: usize) -> Self {
        let entry = match self.0.as_deref() {
            None => Entry { name, value, below: Default::default() },
            Some(old) if old.name == name => Entry { name, value, below: old.below.clone() },
            Some(old) => {
                let mut below = old.below.clone();
                below[path % 2] = below[path % 2].insert(name, value, path / 2);
                Entry { name: old.name, value: old.value.clone(), below }
            }
        };
        Self(Some(Arc::new(entry)))
    }
}

impl<T> Index<&Name> for Scope<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, name: &Name) -> &T {
        let Some(value) = self.get(name) else { panic!("`{name}` is not in scope") };
        value
    }
}

impl<T> Clone for Scope<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_scope_keeps_its_own_bindings() {
        let name = |number: usize| Name::from(format!("v{}", number * 7 % 100).as_str());
        let mut scopes = vec![Scope::default()];
        (0..300).for_each(|number| scopes.push(scopes[number].with(name(number), number)));
        for (count, scope) in scopes.iter().enumerate() {
            for wanted in (0..100).map(name) {
                let newest = (0..count).rfind(|&number| name(number) == wanted);
                assert_eq!(scope.get(&wanted).copied(), newest);
            }
        }
    }
}
