//! Mistakes in optimisations, each planted in a chain of `-O`.

use rungs::fuzz::Problem;
use rungs::passes::analysis::{Analysis, Direction, Equations, Liveness, Loops, rewrite};
use rungs::passes::optimise::{Optimisation, Tools};
use rungs::passes::quads::{Atom, Routine, Stmt, Temp, Value};
use rungs::{Compiler, Op, Word};

use super::PROGRAMS;

/// Puts `change` after the pass `after` in one target's chain of `-O`, and fuzzes that.
#[track_caller]
fn caught(target: &str, after: &str, change: fn(&mut Routine, Tools)) {
    let compiler = Compiler::standard().edit_target_optimising(target, |chain| {
        let chain = chain.insert_after(after, Optimisation::new("planted", "", change))?;
        Ok(chain.up_to(chain.position("planted")? + 2))
    });
    let fuzzer = compiler.unwrap().optimising_fuzzer().on(target).count(PROGRAMS);
    let found = fuzzer.run(&|_| {}).unwrap().found.expect("the mistake goes unseen");
    let Problem::Fault(shrunk) = &found.problem else { panic!("{found}") };
    assert_eq!(shrunk.report.blamed_pass(), Some("planted"), "{found}");
}

type Known = Vec<(Temp, Value)>;

/// Available equations, with a faulty way to carry them across a statement.
struct Careless(fn(&Stmt, &mut Known));

impl Analysis for Careless {
    type Fact = Known;
    const DIRECTION: Direction = Direction::Forward;

    fn join(&self, known: &mut Known, other: &Known) {
        Equations(|_| true).join(known, other);
    }

    fn stmt(&self, stmt: &Stmt, known: &mut Known) {
        self.0(stmt, known);
    }
}

#[test]
fn a_dead_division_that_is_dropped_with_its_trap() {
    caught("tm", "three-address", |routine, _| {
        let after_blocks = Liveness::after_blocks(routine);
        for (block, mut live) in routine.blocks.iter_mut().zip(after_blocks) {
            Liveness.jump(&block.end, &mut live);
            for position in (0..block.stmts.len()).rev() {
                match &block.stmts[position].0 {
                    Stmt::Set(temp, Value::Binary(..)) if !live.contains(temp) => {
                        block.stmts.remove(position);
                    }
                    stmt => Liveness.stmt(stmt, &mut live),
                }
            }
        }
    });
}

#[test]
fn a_load_that_is_reused_across_a_call() {
    caught("tm", "three-address", |routine, _| {
        let loads = Careless(|stmt, known| match stmt {
            Stmt::Call(_) => {}
            _ => Equations(|value| matches!(value, Value::Load(_))).stmt(stmt, known),
        });
        let reuse = |stmt: &mut Stmt, known: &Known| {
            if let Stmt::Set(_, value) = stmt
                && let Some((holder, _)) = known.iter().find(|(_, held)| held == value)
            {
                *value = Value::Copy((*holder).into());
            }
        };
        rewrite(&loads, routine, reuse, |_, _| {});
    });
}

#[test]
fn a_copy_that_is_propagated_after_its_original_has_changed() {
    caught("tm", "three-address", |routine, _| {
        let copies = Careless(|stmt, known| {
            let Stmt::Set(set, value) = stmt else { return };
            known.retain(|(copy, _)| copy != set);
            known.extend(matches!(value, Value::Copy(_)).then(|| (*set, value.clone())));
        });
        let replace = |stmt: &mut Stmt, known: &Known| {
            for atom in stmt.atoms_mut() {
                if let Some((_, Value::Copy(original))) =
                    known.iter().find(|(copy, _)| atom.temp() == Some(*copy))
                {
                    *atom = original.clone();
                }
            }
        };
        rewrite(&copies, routine, replace, |_, _| {});
    });
}

#[test]
fn an_invariant_division_that_is_hoisted_past_its_guard() {
    caught("tm", "three-address", |routine, tools| {
        for each in Loops::with_preheaders(routine, tools.names).all {
            let stmts = each.body.iter().flat_map(|&block| &routine.blocks[block].stmts);
            let changed: Vec<Temp> = stmts.filter_map(|(stmt, _)| stmt.defines()).collect();
            for &block in &each.body {
                for (position, (stmt, span)) in
                    routine.blocks[block].stmts.clone().into_iter().enumerate()
                {
                    if stmt.uses().all(|temp| !changed.contains(&temp))
                        && let Stmt::Set(temp, value @ Value::Binary(_, Op::Div, _)) = stmt
                    {
                        let fixed = routine.temp(tools.names.fresh("fixed"));
                        routine.blocks[each.header - 1].stmts.push((Stmt::Set(fixed, value), span));
                        routine.blocks[block].stmts[position].0 =
                            Stmt::Set(temp, Value::Copy(fixed.into()));
                    }
                }
            }
        }
    });
}

#[test]
fn folding_that_wraps_where_the_machine_overflows() {
    caught("pm", "propagate-constants", |routine, _| {
        for (stmt, _) in routine.blocks.iter_mut().flat_map(|block| &mut block.stmts) {
            if let Stmt::Set(_, value) = stmt
                && let Value::Binary(Atom::Number(left), op, Atom::Number(right)) = value
                && let Ok(result) = (Word::Wrapping { bits: 16 }).apply(*op, left, right)
            {
                *value = Value::Copy(Atom::Number(result));
            }
        }
    });
}
