//! L_lambda: what its programs mean on every rung, and how it is refused.

use expect_test::expect;
use rungs::passes::lambda::{ConvertClosures, ExplicateControl};
use rungs::testing::apply;
use rungs::{Compiler, Source, Variant};

use crate::support::{Folder, refusal, rungs};

/// The result of a program on which every rung agrees, plain and under `-O`.
#[track_caller]
fn result(text: &str, input: &str) -> String {
    rungs("check", "a.rkt", text, input).expect(0);
    rungs("check -O", "a.rkt", text, input).expect(0);
    rungs("run", "a.rkt", text, input).expect(0).stdout.trim().to_owned()
}

/// `count` copies of `template`, with `#` for the number of each.
fn numbered(count: usize, template: &str) -> String {
    (0..count).map(|number| template.replace('#', &number.to_string())).collect()
}

#[test]
fn a_variable_is_read_when_its_turn_comes() {
    let text = "(let ([x 1])
        (let ([v (vector x (begin (set! x 20) x) x)])
          (+ (+ x (begin (set! x 300) x)) (- (vector-ref v 0) (vector-ref v 2)))))";
    assert_eq!(result(text, ""), "301");
}

#[test]
fn closures_share_a_variable_and_each_turn_of_a_loop_has_its_own() {
    let text = "(define (account [sum : Integer]) : (Vector (Integer -> Void) (-> Integer))
          (vector (lambda: ([n : Integer]) : Void (set! sum (+ sum n))) (lambda: () : Integer sum)))
        (let ([a (account 100)]) (let ([i 0]) (let ([all (lambda: () : Integer 0)])
          (begin
            (while (< i 3)
              (let ([own i]) (let ([rest all])
                (begin (set! all (lambda: () : Integer (+ own (rest)))) (set! own (* own 2)) (set! i (+ i 1))))))
            ((vector-ref a 0) (all))
            ((vector-ref a 1))))))";
    assert_eq!(result(text, ""), "106");
}

#[test]
fn a_closure_may_capture_more_than_a_header_describes() {
    for count in [48, 49, 98] {
        let (lets, sum) =
            (numbered(count, "(let ([v# (vector #)]) "), numbered(count, "(+ (vector-ref v# 0) "));
        let text = format!("{lets}((lambda: () : Integer {sum}0{0})){0}", ")".repeat(count));
        assert_eq!(result(&text, ""), (count * (count - 1) / 2).to_string());
    }
}

#[test]
fn arguments_past_the_sixth_keep_their_order_and_count_in_the_arity() {
    let (parameters, reads) = (numbered(31, "[p# : Integer]"), numbered(31, "(read)"));
    let text = format!(
        "(define (f {parameters}) : Integer (- p30 p5)) (* (procedure-arity f) (f {reads}))"
    );
    assert_eq!(result(&text, &numbered(31, "# ")), "775");
}

#[test]
fn the_second_operand_of_and_and_or_is_a_tail_call() {
    let text = "(define (even? [n : Integer]) : Boolean (or (eq? n 0) (odd? (- n 1))))
        (define (odd? [n : Integer]) : Boolean (and (> n 0) (even? (- n 1))))
        (if (even? (read)) 1 0)";
    assert_eq!(result(text, "301"), "0");
}

#[test]
fn optimising_keeps_each_trap() {
    let runaway = "(define (f) : Integer (let ([x (f)]) x)) (f)";
    for (text, trap) in [(runaway, "stack"), ("(let ([v (vector (read))]) 1)", "input")] {
        assert_eq!(rungs("run -O", "a.rkt", text, "").expect(3).error(), Some(trap));
    }
}

#[test]
fn optimising_leaves_a_loop_with_no_call_and_no_allocation() {
    let text = "(define (sum [n : Integer] [total : Integer]) : Integer
          (let ([add (lambda: ([x : Integer]) : Integer (+ total x))])
            (if (eq? n (- 2 2)) total (sum (- n 1) (+ total n)))))
        (sum (read) 0)";
    let dump = rungs("build -O --dump-after=self-tail-calls", "a.rkt", text, "").expect(0).stdout;
    let (sum, _main) = dump.split_once("define (main").unwrap();
    assert!(
        sum.contains("(goto start.1)") && !sum.contains("(tail-call") && !sum.contains("(call"),
        "{dump}"
    );
    assert!(!dump.contains("closure") && !dump.contains("Pointer"), "{dump}");
    assert_eq!(result(text, "10"), "55");
}

const AWKWARD: &str = "#lang racket
    #| any #| name |# will do |# #;(not this) #; #; nor these
    (define (main [rax : Integer] (run : (Vector))) : Integer (- rax))
    (let [(x.1 +7)] (let ((x (vector))) (let ([void (void)]) (let ([Word #true]) (let ([get! 0])
      (begin (while (not Word) void)
             (if (and Word (eq? x (vector 1))) 0 ((lambda: () : Integer (main (+ x.1 get!) x))))))))))";

#[test]
fn any_name_may_be_bound_and_every_dump_goes_on_from_its_rung() {
    assert_eq!(result(AWKWARD, ""), "-7");
    let folder = Folder::with("a.rkt", AWKWARD);
    let dumps = folder.rungs("build a.rkt -O --dump-after=all", "").expect(0).stdout;
    for dump in dumps.split("rungs-ir").skip(1) {
        folder.write("a.ir", format!("rungs-ir{dump}"));
        assert_eq!(folder.rungs("run a.ir", "").expect(0).stdout, "-7\n", "{dump}");
    }
}

#[test]
fn a_lambda_takes_its_free_variables_from_its_closure() {
    let text =
        "(define (main) (let ([n : Word 1]) ((lambda ([x : Word]) (+ x n)) 2 : Word))) (run main)";
    expect![[r#"
        (define (lambda.1 [self.1 : Pointer] [x : Word])
          (let ([n.1 : Word (vector-ref self.1 1 : Word)]) (+ x n.1)))
        (define (main)
          (let ([n : Word 1])
            (let ([closure.1 : Pointer (closure 1 (fun-ref lambda.1) n)])
              ((vector-ref closure.1 0 : Word) closure.1 2 : Word))))
        (run main)
    "#]]
    .assert_eq(&apply(ConvertClosures::default(), text));
}

#[test]
fn a_nested_test_jumps_to_arms_that_are_compiled_once() {
    let text = "(define (main) (let ([x (read)]) (if (if (< x 1) #f (< x 9)) (- x) 0))) (run main)";
    expect![[r#"
        define (main)
          (locals [x : Word])
          block start.1
            (set! x (read))
            (if (< x 1) then.2 else.2)
          block then.2
            (goto else.1)
          block else.2
            (if (< x 9) then.1 else.1)
          block then.1
            (return (- x))
          block else.1
            (return 0)

        (run main)
    "#]]
    .assert_eq(&apply(ExplicateControl::default(), text));
}

#[test]
fn a_mistake_gets_a_message_that_teaches() {
    let (fields, parameters) = (numbered(51, " 0"), numbered(32, "[p# : Void]"));
    let (wide, many) = (
        format!("(vector-length (vector{fields}))"),
        format!("(define (f {parameters}) : Void p0) 1"),
    );
    let texts = [
        "(+ 1 (- 2)",
        "(let ([x 1)) x)",
        "(+ 1 2))",
        "1 #| 2",
        "(f #;)",
        "'x",
        "(define (f) : Integer 1)",
        "1 (define (f) : Integer 1)",
        "(define (f x) x) 1",
        "(define (f [x: Integer]) : Integer x) 1",
        "(define (f [x : integer]) : Integer x) 1",
        "(let ([x 1] [y 2]) x)",
        "(let ([x 1]) (set! x 2) x)",
        "(+ 1 2 3)",
        "(vector-ref (vector 1) (read))",
        "((lambda (x) x) 1)",
        "(let ([total 1]) totl)",
        "(let ([f +]) 1)",
        "(if 1 2 3)",
        "(if #t 1 #f)",
        "(let ([x 1]) (set! x 2))",
        "(vector-ref (vector 1 #t) 2)",
        "((+ 1 2))",
        "(define (f [x : Integer]) : Integer x) (f 1 2)",
        "(define (f [g : ((Vector Void) -> Integer)]) : Integer 1) (f f)",
        "(define (f) : Integer 1) (define (f) : Integer 2) (f)",
        "(define (f [x : Void] [x : Void]) : Integer 1) 1",
        "(define (f) : Integer 1) (begin (set! f f) 1)",
        "(define (f) : Integer 1) (if (eq? f f) 1 0)",
        &wide,
        &many,
    ];
    let compiler = Compiler::standard();
    let ladder = compiler.ladder("lambda").unwrap().route(Variant::Plain).unwrap();
    let messages = texts.map(|text| {
        format!("{:?}\n", ladder.check(&Source::new("a.rkt", text), "").err().unwrap())
    });
    expect![[r#"
        1:1: error[syntax]: this `(` is never closed (add `)` where it should end)
        1:11: error[syntax]: expected `]`, found `)`
        1:8: error[syntax]: this `)` closes nothing
        1:3: error[syntax]: this comment is never closed (end it with `|#`)
        1:4: error[syntax]: nothing follows this `#;`, which drops the next form
        1:1: error[syntax]: `'` has no meaning in L_lambda
        1:25: error[syntax]: the program's expression is missing (a program is its definitions, and then one expression)
        1:3: error[syntax]: nothing may follow the program's expression (a program is its definitions, and then one expression)
        1:1: error[syntax]: `define` is written `(define (NAME [NAME : TYPE]…) : TYPE BODY)` (the result needs a type, after a `:` that stands apart)
        1:12: error[syntax]: a parameter is written `[NAME : TYPE]` (the `:` has a blank on each side)
        1:17: error[syntax]: this is not a type (did you mean `Integer`?)
        1:1: error[syntax]: `let` is written `(let ([NAME VALUE]) BODY)` (a `let` binds one name, so nest one `let` in another)
        1:1: error[syntax]: `let` is written `(let ([NAME VALUE]) BODY)` (a body is one expression; `(begin …)` makes one of several)
        1:1: error[syntax]: `+` is written `(+ LEFT RIGHT)` (it takes two operands, so nest it to combine more)
        1:24: error[syntax]: an index is a literal number from 0 to 49 (the fields may differ in type, so the compiler must know which one is meant)
        1:3: error[name]: `lambda` is not bound here (a function is written `(lambda: ([NAME : TYPE]…) : TYPE BODY)`)
        1:18: error[name]: `totl` is not bound here (did you mean `total`?)
        1:10: error[name]: `+` is an operator, and not a value (write `(+ LEFT RIGHT)`; to pass it on, put that in a `lambda:`)
        1:5: error[type]: the test of an `if` must be `Boolean`, but this is `Integer` (a number is no truth value; compare it, as in `(eq? n 0)`)
        1:10: error[type]: like the first arm, the second must be `Integer`, but this is `Boolean` (`(if … 1 0)` makes a number of a truth value)
        1:14: error[type]: the result of a program must be `Integer`, but this is `Void` (this has only an effect; `(begin … VALUE)` gives a value after it)
        1:13: error[type]: this `(Vector Integer Boolean)` has no field 2; fields count from 0
        1:2: error[type]: a function is needed here, but this is `Integer` (brackets never group: `(f x)` always calls `f`)
        1:41: error[type]: `f` takes 1 argument, but gets 2
        1:62: error[type]: argument 1 of `f` must be `((Vector Void) -> Integer)`, but this is `(((Vector Void) -> Integer) -> Integer)`
        1:26: error[name]: `f` is defined twice
        1:28: error[name]: there is already a parameter `x`
        1:33: error[type]: the function `f` cannot be assigned (`set!` changes a parameter, or a variable of a `let`)
        1:30: error[type]: `eq?` cannot compare functions
        1:16: error[limit]: a tuple may have 50 fields, but this has 51 (put some in a tuple of their own)
        1:390: error[limit]: a function may have 31 parameters, but this has 32 (pass some together, in a tuple)
    "#]].assert_eq(&messages.concat());
}

#[test]
fn a_long_chain_of_lets_is_not_too_deep() {
    let text = format!("(let ([x 0]) {}x{})", "(let ([x (+ x 1)]) ".repeat(5000), ")".repeat(5000));
    assert_eq!(rungs("run", "a.rkt", text, "").expect(0).stdout, "5000\n");
}

#[test]
fn nesting_has_its_limit() {
    let nested = |opener: &str, depth| format!("{}1{}", opener.repeat(depth), ")".repeat(depth));
    assert_eq!(rungs("run", "a.rkt", nested("(- ", 1000), "").expect(0).stdout, "1\n");
    for text in [nested("(- ", 1001), nested("(begin ", 100_000)] {
        assert!(refusal("a.rkt", text).starts_with("error[limit]"));
    }
}

#[test]
fn a_type_that_doubles_forty_times_is_compared_and_shown() {
    let lets = "(let ([v (vector v v)]) ".repeat(40);
    let text = format!("(let ([v 0]) {lets}(if #t v v){})", ")".repeat(40));
    assert!(refusal("a.rkt", text).contains("must be `Integer`, but this is `(Vector (Vector"));
}

#[test]
fn generated_programs_agree_on_every_rung() {
    let compiler = Compiler::standard();
    compiler.fuzzer().language("lambda").count(20).assert_agrees();
    compiler.optimising_fuzzer().language("lambda").seed(1).count(20).assert_agrees();
}

#[test]
fn a_long_run_is_shortened_before_its_program_is_shrunk() {
    let text = "(define (f [n : Integer]) : Integer (if (eq? n 0) 0 (f (- n 1)))) (f (* 2 (read)))";
    let losing = r"explicate-control=sed -E 's/\(tail-call ([^@]*)\)/(return (call \1))/'";
    let words = ["shrink", "a.rkt", "--stop-after", "external", "--insert-after", losing];
    let said = Folder::with("a.rkt", text).rungs_with(&words, "60000").expect(4).stderr;
    assert!(said.contains("a tail call takes stack") && !said.contains("traps `stack`"), "{said}");
}
