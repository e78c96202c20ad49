//! Mistakes in L_lambda's passes, down to `explicate-control`.

use rungs::fuzz::Fuzzer;
use rungs::passes::lambda::{
    Kind, allocated, atomic, boxed, c, closed, revealed, shrunk, uncovered,
};
use rungs::prelude::*;
use rungs::{AnyChain, Variant};

use super::found_and_blamed;

type Edit = fn(&AnyChain, &str, AnyChain) -> Result<AnyChain, Diagnostic>;

const AFTER: Edit = |chain, pass, new| chain.insert_after(pass, new);
const INSTEAD_OF: Edit = |chain, pass, new| chain.replace(pass, new);

#[track_caller]
fn caught(planted: impl Into<AnyChain>, edit: Edit, pass: &str) {
    let mut route = Compiler::standard().ladder("lambda").unwrap().route(Variant::Plain).unwrap();
    let chain = edit(&route.chain, pass, planted.into()).unwrap();
    route.chain = super::just_past_planted(&chain);
    // A program on which the mistake makes an endless loop would be slow to shrink.
    found_and_blamed(Fuzzer::new([route]).max_steps(Some(50_000)));
}

#[test]
fn or_tries_its_second_operand_first() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", shrunk => shrunk)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &shrunk::ExprId) -> shrunk::ExprId {
            match &cx[expr] {
                expr!((if #left #t #right)) => expr!((if #right #t #left)),
            }
        }
    }
    caught(Planted, AFTER, "shrink");
}

#[test]
fn a_variable_is_in_scope_in_its_own_value() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", shrunk => shrunk)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &shrunk::ExprId) -> shrunk::ExprId {
            match &cx[expr] {
                expr!((let ([#x : Word #value]) #body)) => {
                    expr!((let ([#x : Word 0]) (begin (set! #x #value) #body)))
                }
            }
        }
    }
    caught(Planted, AFTER, "shrink");
}

#[test]
fn no_variable_is_boxed() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", revealed => boxed)]
    impl Planted {}
    caught(Planted, INSTEAD_OF, "convert-assignments");
}

#[test]
fn free_variables_are_stored_in_another_order_than_they_are_loaded() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", closed => closed)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &closed::ExprId) -> closed::ExprId {
            match &cx[expr] {
                expr!((closure #arity #code #first #rest...)) => {
                    expr!((closure #arity #code #rest... #first))
                }
            }
        }
    }
    caught(Planted, AFTER, "convert-closures");
}

#[test]
fn the_closure_counts_in_the_arity() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", closed => closed)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &closed::ExprId) -> closed::ExprId {
            match &cx[expr] {
                expr!((closure #arity #fields...)) => expr!((closure #(arity + 1):u32 #fields...)),
            }
        }
    }
    caught(Planted, AFTER, "convert-closures");
}

#[test]
fn a_header_marks_no_pointer() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", allocated => allocated)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &allocated::ExprId) -> allocated::ExprId {
            match &cx[expr] {
                allocated::Expr::Allocate { fields } => {
                    cx.allocate(fields.iter().map(|_| Kind::Word))
                }
            }
        }
    }
    caught(Planted, AFTER, "expose-allocation");
}

#[test]
fn a_code_address_is_taken_for_a_pointer() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", allocated => allocated)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &allocated::ExprId) -> allocated::ExprId {
            match &cx[expr] {
                allocated::Expr::AllocateClosure { arity, fields } => {
                    cx.allocate_closure(*arity, [&[Kind::Pointer], &fields[1..]].concat())
                }
            }
        }
    }
    caught(Planted, AFTER, "expose-allocation");
}

#[test]
fn the_test_for_room_forgets_the_header() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", allocated => allocated)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &allocated::ExprId) -> allocated::ExprId {
            match &cx[expr] {
                allocated::Expr::HasRoom { bytes } => cx.has_room(bytes - 8),
            }
        }
    }
    caught(Planted, AFTER, "expose-allocation");
}

#[test]
fn no_read_of_an_assigned_variable_is_marked() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", allocated => uncovered)]
    impl Planted {}
    caught(Planted, INSTEAD_OF, "uncover-get!");
}

#[test]
fn two_reads_change_places() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", atomic => atomic)]
    impl Planted {
        fn expr(&mut self, cx: &Cx, expr: &atomic::ExprId) -> atomic::ExprId {
            match &cx[expr] {
                expr!((let ([#a (read)]) (let ([#b (read)]) #body))) => {
                    expr!((let ([#b (read)]) (let ([#a (read)]) #body)))
                }
            }
        }
    }
    caught(Planted, AFTER, "remove-complex-operands");
}

#[test]
fn a_pointer_is_not_listed_as_one() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", c => c)]
    impl Planted {
        fn function(&mut self, cx: &Cx, function: &c::FunctionId) -> c::FunctionId {
            let c::Function { name, parameters, locals, blocks } = &cx[function];
            let locals = locals
                .iter()
                .map(|&(x, kind)| (x, if x.stem() == "tmp" { Kind::Word } else { kind }));
            cx.function(
                name,
                parameters.clone(),
                locals,
                blocks.iter().map(|it| self.block(cx, it)),
            )
        }
    }
    caught(Planted, AFTER, "explicate-control");
}

#[test]
fn a_tail_call_is_an_ordinary_call() {
    #[derive(Clone)]
    struct Planted;
    #[pass("planted", c => c)]
    impl Planted {
        fn tail(&mut self, cx: &Cx, tail: &c::TailId) -> c::TailId {
            match &cx[tail] {
                tail!((tail-call #callee #arguments...)) => {
                    tail!((return (call #callee #arguments...)))
                }
            }
        }
    }
    caught(Planted, AFTER, "explicate-control");
}
