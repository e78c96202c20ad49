//! The front end. As in Racket, the text is first read as data, and the data then taken for forms.

mod advice;
mod data;

use rungs_framework::{Context, Diagnostic, Name, Names, Pass, Source, deep, pass};

use self::data::{Datum, Shape};
use super::racket::{self, ExprId, FunctionId, ProgramId, TypeId};
use super::{Arithmetic, Comparison, forms};
use crate::front::{Front, MAX_NESTING, check_size, too_deep};

type Parsed<T> = Result<T, Diagnostic>;

/// The pass `parse`.
#[derive(Clone, Default)]
pub struct Parse;

/// Parses L_lambda.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Parsed<racket::Tree> {
        check_size(source)?;
        let (tree, names, front) =
            (Default::default(), Names::default(), Front::new(source, context));
        let mut parser = Parser { tree: &tree, names, front };
        let program = data::read(source, |data| parser.program(data, source));
        tree.avoid(parser.names);
        Ok(tree.finish(program.map_err(|error| error.as_saved(source))?))
    }
}

struct Parser<'a> {
    tree: &'a racket::Builder,
    /// It learns of each name, since `x.1` may be the user's own.
    names: Names,
    /// It fits a literal to the word, as for any other language.
    front: Front<'a>,
}

impl Parser<'_> {
    fn program(&mut self, data: &[Datum], source: &Source) -> Parsed<ProgramId> {
        let count = data.iter().take_while(|datum| datum.after("define").is_some()).count();
        let functions: Parsed<Vec<_>> =
            data[..count].iter().map(|each| self.function(each)).collect();
        let (functions, shape) =
            (functions?, "a program is its definitions, and then one expression");
        let Some(last) = data.get(count) else {
            let end = source.text().trim_end().len();
            let error = Diagnostic::error("syntax", "the program's expression is missing");
            return Err(error.at(source.span(end..end)).help(shape));
        };
        let body = self.expr(last, 0)?;
        if let Some(extra) = data.get(count + 1) {
            let error = extra.error("nothing may follow the program's expression").help(shape);
            return Err(error.and(last.span, "the expression starts here"));
        }
        Ok(self.tree.at(data[0].span.to(last.span), || self.tree.program(functions, body)))
    }

    /// `(define (NAME [NAME : TYPE]…) : TYPE BODY)`
    fn function(&mut self, form: &Datum) -> Parsed<FunctionId> {
        match form.after("define").unwrap_or_default() {
            [head, colon, result, body]
                if colon.is(":")
                    && let Some([name, parameters @ ..]) = head.list() =>
            {
                let (name, parameters) = (self.name(name)?, self.parameters(parameters)?);
                let (result, body) = (self.type_(result, 0)?, self.expr(body, 0)?);
                Ok(self.tree.at(form.span, || self.tree.function(name, parameters, result, body)))
            }
            parts => Err(advice::malformed(form, "define", parts)),
        }
    }

    fn parameters(&mut self, data: &[Datum]) -> Parsed<Vec<(Name, TypeId)>> {
        let parameter = |datum: &Datum| match datum.list() {
            Some([name, colon, type_]) if colon.is(":") => {
                Ok((self.name(name)?, self.type_(type_, 0)?))
            }
            _ => Err(datum
                .error("a parameter is written `[NAME : TYPE]`")
                .help("the `:` has a blank on each side")),
        };
        data.iter().map(parameter).collect()
    }

    fn type_(&self, datum: &Datum, depth: usize) -> Parsed<TypeId> {
        let (tree, inner) = (self.tree, |part: &Datum| self.type_(part, depth + 1));
        let all = |parts: &[Datum]| parts.iter().map(inner).collect::<Parsed<Vec<_>>>();
        self.enter(datum, depth)?;
        deep(|| {
            tree.at(datum.span, || match &datum.shape {
            Shape::Word("Integer") => Ok(tree.integer()),
            Shape::Word("Boolean") => Ok(tree.boolean()),
            Shape::Word("Void") => Ok(tree.unit()),
            Shape::List(_) if let Some(fields) = datum.after("Vector") => Ok(tree.vector(all(fields)?)),
            Shape::List(parts) if let [parameters @ .., arrow, result] = &parts[..] && arrow.is("->") => {
                Ok(tree.arrow(all(parameters)?, inner(result)?))
            }
            _ => Err(datum
                .error("this is not a type")
                .help("the types are `Integer`, `Boolean`, `Void`, `(Vector TYPE…)` and `(TYPE… -> TYPE)`")
                .suggest(datum.word().unwrap_or_default(), ["Integer", "Boolean", "Void"])),
        })
        })
    }

    fn expr(&mut self, datum: &Datum, depth: usize) -> Parsed<ExprId> {
        let tree = self.tree;
        self.enter(datum, depth)?;
        deep(|| {
            tree.at(datum.span, || match &datum.shape {
                Shape::Word("#t" | "#true") => Ok(tree.true_()),
                Shape::Word("#f" | "#false") => Ok(tree.false_()),
                Shape::Word(word) if is_number(word) => {
                    Ok(tree.number((*self.front).at(datum.span, || self.front.literal(word))))
                }
                Shape::Word(_) => Ok(tree.var(self.name(datum)?)),
                Shape::List(items) => match items.split_first() {
                    Some((head, parts)) => self.form(datum, head, parts, depth),
                    None => {
                        Err(datum.error("`()` is not an expression").help("`(void)` does nothing"))
                    }
                },
            })
        })
    }

    /// At the head of a form an operator wins over a variable of its name.
    fn form(
        &mut self,
        form: &Datum,
        head: &Datum,
        parts: &[Datum],
        depth: usize,
    ) -> Parsed<ExprId> {
        let (tree, within) = (self.tree, depth + 1);
        Ok(match (head.word().unwrap_or_default(), parts) {
            ("read", []) => tree.read(),
            ("void", []) => tree.void(),
            ("-", [operand]) => tree.negate(self.expr(operand, within)?),
            ("not", [operand]) => tree.not(self.expr(operand, within)?),
            (word, [left, right]) if let Some(op) = Arithmetic::from_word(word) => {
                tree.compute(op, self.expr(left, within)?, self.expr(right, within)?)
            }
            (word, [left, right]) if let Some(op) = Comparison::from_word(word) => {
                tree.compare(op, self.expr(left, within)?, self.expr(right, within)?)
            }
            ("and", [left, right]) => tree.and(self.expr(left, within)?, self.expr(right, within)?),
            ("or", [left, right]) => tree.or(self.expr(left, within)?, self.expr(right, within)?),
            ("if", [test, then, otherwise]) => tree.if_(
                self.expr(test, within)?,
                self.expr(then, within)?,
                self.expr(otherwise, within)?,
            ),
            // What follows a binding or an effect is the rest of the program, so it counts as no deeper.
            ("let", [bindings, body])
                if let Some([binding]) = bindings.list()
                    && let Some([name, value]) = binding.list() =>
            {
                tree.let_(self.name(name)?, self.expr(value, within)?, self.expr(body, depth)?)
            }
            ("begin", [effects @ .., last]) => {
                tree.begin(self.exprs(effects, within)?, self.expr(last, depth)?)
            }
            ("set!", [name, value]) => tree.set(self.name(name)?, self.expr(value, within)?),
            ("while", [test, body]) => {
                tree.while_(self.expr(test, within)?, self.expr(body, within)?)
            }
            ("vector", fields) => tree.tuple(self.exprs(fields, within)?),
            ("vector-ref", [tuple, at]) => tree.get(self.expr(tuple, within)?, index(at)?),
            ("vector-set!", [tuple, at, value]) => {
                tree.put(self.expr(tuple, within)?, index(at)?, self.expr(value, within)?)
            }
            ("vector-length", [tuple]) => tree.length(self.expr(tuple, within)?),
            ("procedure-arity", [function]) => tree.arity(self.expr(function, within)?),
            ("lambda:", [parameters, colon, result, body])
                if colon.is(":")
                    && let Some(parameters) = parameters.list() =>
            {
                tree.lambda(
                    self.parameters(parameters)?,
                    self.type_(result, 0)?,
                    self.expr(body, within)?,
                )
            }
            ("define", _) => {
                let help = "bind a `lambda:` with `let`, or move the definition to the top";
                return Err(form
                    .error("a definition cannot stand inside an expression")
                    .help(help));
            }
            (word, _) if forms::usage(word).is_some() => {
                return Err(advice::malformed(form, word, parts));
            }
            (_, arguments) => tree.apply(self.expr(head, within)?, self.exprs(arguments, within)?),
        })
    }

    fn exprs(&mut self, data: &[Datum], depth: usize) -> Parsed<Vec<ExprId>> {
        data.iter().map(|datum| self.expr(datum, depth)).collect()
    }

    fn name(&mut self, datum: &Datum) -> Parsed<Name> {
        match datum.word() {
            Some(word) if word.starts_with('#') || word == "." => {
                Err(datum.error(format!("`{word}` cannot stand here")))
            }
            Some(word) if !is_number(word) => {
                let name = Name::from(word);
                self.names.avoid(name);
                Ok(name)
            }
            _ => Err(datum.error("a name is needed here")),
        }
    }

    fn enter(&self, datum: &Datum, depth: usize) -> Parsed<()> {
        if depth > MAX_NESTING { Err(too_deep(datum.span)) } else { Ok(()) }
    }
}

fn index(datum: &Datum) -> Parsed<u32> {
    datum.word().and_then(|word| word.parse().ok()).ok_or_else(|| {
        let help = "the fields may differ in type, so the compiler must know which one is meant";
        datum.error("an index is a literal number from 0 to 49").help(help)
    })
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
