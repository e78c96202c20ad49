//! Applies a declaration's changes to the grammar that it extends.

use syn::{Error, Ident, Result};

use crate::grammar::{Grammar, Nonterminal, Production, listed};
use crate::syntax::{Change, Declaration, Edit};

/// The whole grammar of the declared language, and the mistakes in the changes.
pub fn apply(declaration: &Declaration, parent: Option<&Grammar>) -> (Grammar, Vec<Error>) {
    let Declaration { name, attributes, .. } = declaration;
    let (legend, s_expressions, width, is_interpreted, nonterminals) = Default::default();
    let empty =
        Grammar { name: name.clone(), legend, s_expressions, width, is_interpreted, nonterminals };
    let mut delta = Delta { grammar: parent.cloned().unwrap_or(empty), errors: Vec::new() };
    if delta.grammar.is_interpreted && attributes.interpreter.is_none() {
        let message = format!(
            "`{}` has no meanings to hand down, so this language needs an `#[interpreter(…)]` too",
            delta.grammar.name
        );
        delta.errors.push(Error::new(name.span(), message));
    }
    delta.grammar.is_interpreted |= attributes.interpreter.is_some();
    for change in &declaration.changes {
        let outcome = delta.change(change);
        delta.errors.extend(outcome.err());
    }
    for change in &declaration.changes {
        if let Change::Remove(name) = change {
            delta.drop_users_of(name);
        }
    }
    let Delta { mut grammar, errors } = delta;
    grammar.name = name.clone();
    grammar.legend = attributes.legend.clone().unwrap_or(grammar.legend);
    grammar.s_expressions |= attributes.s_expressions;
    grammar.width = attributes.width.or(grammar.width);
    (grammar, errors)
}

struct Delta {
    /// The grammar so far. It keeps the parent's name, for the messages.
    grammar: Grammar,
    errors: Vec<Error>,
}

impl Delta {
    fn change(&mut self, change: &Change) -> Result<()> {
        match change {
            Change::Define(nonterminal) => self.define(nonterminal)?,
            Change::Remove(name) => drop(self.grammar.nonterminals.remove(self.find(name)?)),
            Change::Edit(name, edits) => {
                if self.grammar.is_interpreted && !self.grammar.is_child(name) {
                    let (docs, name, productions) = (Vec::new(), name.clone(), Vec::new());
                    self.define(&Nonterminal {
                        docs,
                        name,
                        record: false,
                        meaning: None,
                        productions,
                    })?;
                }
                let index = self.find(name)?;
                for edit in edits {
                    let outcome = self.edit(index, edit);
                    self.errors.extend(outcome.err());
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, new: &Nonterminal) -> Result<()> {
        let mut empty = Nonterminal { productions: Vec::new(), ..new.clone() };
        if new.meaning.is_none() && !self.grammar.is_interpreted {
            empty.meaning = self.grammar.nonterminals[self.find(&new.name)?].meaning.clone();
        }
        let index = self.grammar.index_of(&new.name).unwrap_or(self.grammar.nonterminals.len());
        match self.grammar.nonterminals.get_mut(index) {
            Some(old) => *old = empty,
            None => self.grammar.nonterminals.push(empty),
        }
        for production in &new.productions {
            let outcome = self.add(index, production);
            self.errors.extend(outcome.err());
        }
        Ok(())
    }

    fn edit(&mut self, index: usize, edit: &Edit) -> Result<()> {
        match edit {
            Edit::Define(production) => self.add(index, production)?,
            Edit::Remove(name) => {
                let position = self.find_production(index, name)?;
                let nonterminal = &mut self.grammar.nonterminals[index];
                nonterminal.productions.remove(position);
                nonterminal.record = false;
            }
            Edit::Restate(name, notation) => {
                let position = self.find_production(index, name)?;
                let production = &mut self.grammar.nonterminals[index].productions[position];
                production.name = name.clone();
                production.notation.clone_from(notation);
            }
        }
        Ok(())
    }

    /// Adds a production, in place of an inherited one of that name.
    fn add(&mut self, index: usize, new: &Production) -> Result<()> {
        let name = &new.name;
        let target = &self.grammar.nonterminals[index];
        if target.record && target.name != *name {
            let message = format!("`{}` is a struct, so it has no other productions", target.name);
            return Err(Error::new(name.span(), message));
        }
        let clashes = |(owner, old): &(&Nonterminal, &Production)| {
            old.name == *name && (owner.name != target.name || !old.is_inherited)
        };
        if let Some((owner, old)) = self.grammar.productions().find(clashes) {
            let message =
                format!("there is already a `{}`; choose another name", owner.title_of(old));
            return Err(Error::new(name.span(), message));
        }
        let mut new = new.clone();
        if let Some(meaning) = new.meaning.as_ref().filter(|_| self.grammar.is_interpreted) {
            let message = "this language names its own interpreter, so it gives no meanings";
            self.errors.push(Error::new_spanned(&meaning.inputs, message));
        }
        if new.meaning.is_none() && !self.grammar.is_interpreted {
            let message = format!("`{name}` needs a meaning: add `=> |m| …` after its notation");
            self.errors.push(Error::new(name.span(), message));
            new.meaning = Some(syn::parse_quote!(|_| unreachable!()));
        }
        let productions = &mut self.grammar.nonterminals[index].productions;
        match productions.iter_mut().find(|old| old.name == *name) {
            Some(old) => *old = new,
            None => productions.push(new),
        }
        Ok(())
    }

    /// Reports the productions that still hold a removed nonterminal, and leaves them out.
    fn drop_users_of(&mut self, removed: &Ident) {
        if self.grammar.index_of(removed).is_some() {
            return;
        }
        let holds = |production: &Production| production.symbols().any(|symbol| symbol == removed);
        let users = self.grammar.productions().filter(|(_, production)| holds(production));
        let users = listed(users.map(|(_, production)| &production.name));
        if !users.is_empty() {
            let message = format!("`{removed}` is still a field of {users}");
            self.errors.push(Error::new(removed.span(), message));
        }
        for nonterminal in &mut self.grammar.nonterminals {
            nonterminal.productions.retain(|production| !holds(production));
            nonterminal.record &= !nonterminal.productions.is_empty();
        }
    }

    fn find(&self, name: &Ident) -> Result<usize> {
        self.grammar.index_of(name).ok_or_else(|| {
            let known = listed(self.grammar.nonterminals.iter().map(|known| &known.name));
            let known = if known.is_empty() { known } else { format!("; it has {known}") };
            let message = format!(
                "`{}` has no `{name}`{known}\n\
                 a new nonterminal says what it means, as in `{name} -> Action {{ … }}`",
                self.grammar.name
            );
            Error::new(name.span(), message)
        })
    }

    fn find_production(&self, index: usize, name: &Ident) -> Result<usize> {
        let Nonterminal { name: owner, productions, .. } = &self.grammar.nonterminals[index];
        productions.iter().position(|production| production.name == *name).ok_or_else(|| {
            let known = listed(productions.iter().map(|production| &production.name));
            let language = &self.grammar.name;
            Error::new(
                name.span(),
                format!("`{language}` has no `{owner}::{name}`; it has {known}"),
            )
        })
    }
}
