//! What a language has, and how it spells it.

/// The level of an expression template that needs no brackets, inside or out.
pub const ATOM: u8 = 9;

/// A language, as templates. What has no template is not generated.
///
/// A `$word` in a template is a hole. One that is filled with several lines keeps them at its own
/// indentation, and a line that comes out empty is dropped. These holes may stand in
/// [`statements`](Self::statements), [`integers`](Self::integers) and [`truths`](Self::truths). A
/// template whose hole cannot be filled at some point is not used there. One that is listed twice
/// is used twice as often.
///
/// | hole | is filled with |
/// |---|---|
/// | `$int`, `$bool` | an expression |
/// | `$operand`, `$truth` | the same, in brackets unless it is an atom |
/// | `$factor`, `$divisor` | a right operand that keeps a product in bounds; one that is seldom 0 |
/// | `$number`, `$text` | a number from 0 to 9; some letters |
/// | `$place`, `$flag` | an integer or a Boolean that can be assigned |
/// | `$function`, `$predicate` | a call that gives an integer or a Boolean |
/// | `$call` | a call of a procedure |
/// | `$body` | statements |
/// | `$decls` | declarations, which the template's `$body` then sees |
/// | `$round` | the body of a loop, whose test is `$more` or else `$done` |
/// | `$loop`, `$procedure` | nothing, but only inside a loop or a procedure |
/// | `$result` | a value for the enclosing function |
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The whole program, with `$decls` and `$body`. `$ports` are its in/out variables.
    pub program: &'static str,
    /// What stands between two statements.
    pub separator: &'static str,
    /// Stores `$value` in `$place`.
    pub assign: &'static str,
    /// Makes the integer `$value` part of the program's output. It may be a sum without brackets.
    pub show: &'static str,
    /// Does `$body` if `$test` holds.
    pub when: &'static str,
    /// Its other statements.
    pub statements: &'static [&'static str],
    /// Its integer operators, each with a level from 1 to [`ATOM`] that says how tightly it binds.
    /// Those from 5 on group to the left. It must have `+`.
    pub integers: &'static [(u8, &'static str)],
    /// The same for conditions. It must have `<`.
    pub truths: &'static [(u8, &'static str)],
    /// Declares the list `$names`, or one `$name`, of one `$type`. Empty if none is needed.
    pub variables: &'static str,
    /// Declares the list `$names`, each of which is `name = number`. Empty if there are none.
    pub constants: &'static str,
    /// The names of the integer type and the Boolean type, if variables can be Boolean.
    pub types: Option<[&'static str; 2]>,
    /// Its arrays.
    pub arrays: Option<Arrays>,
    /// Its routines.
    pub routines: Option<Routines>,
    /// Whether its integers are unsigned.
    pub unsigned: bool,
    /// Makes `..Dialect::PLAIN` a must, so that fields can be added.
    #[doc(hidden)]
    pub __more: (),
}

/// How a [`Dialect`] spells arrays.
#[derive(Clone, Copy, Debug)]
pub struct Arrays {
    /// One dimension, from `$low` to `$high`.
    pub range: &'static str,
    /// `$name` with the list `$items`, which are ranges or subscripts.
    pub element: &'static str,
}

/// How a [`Dialect`] spells routines.
#[derive(Clone, Copy, Debug)]
pub struct Routines {
    /// The head of the procedure `$name`. With `$parameters` it has some, each `name : type`.
    pub procedure: &'static str,
    /// The head of a function, which also has a `$type`. Empty if there are none.
    pub function: &'static str,
    /// `$head` with its `$decls` and `$body`.
    pub definition: &'static str,
    /// Announces `$head`, if a routine can be called before its definition. It may be empty.
    pub forward: Option<&'static str>,
    /// Calls the procedure `$name` with its `$arguments`.
    pub call: &'static str,
    /// The same for a function.
    pub apply: &'static str,
    /// Ends a function with `$value`.
    pub result: &'static str,
    /// Whether a routine may be declared in another.
    pub nest: bool,
    /// Makes `..Routines::PLAIN` a must, so that fields can be added.
    #[doc(hidden)]
    pub __more: (),
}

impl Dialect {
    /// The least that a language can be. Others are written as changes to this.
    pub const PLAIN: Self = Self {
        program: "$body",
        separator: ";",
        assign: "$place := $value",
        show: "write $value",
        when: "if $test then\n  $body\nend",
        statements: &[],
        integers: &[
            (5, "$int + $int"),
            (5, "$int - $int"),
            (6, "$int * $factor"),
            (6, "$int / $divisor"),
        ],
        truths: &[
            (4, "$int < $int"),
            (4, "$int <= $int"),
            (4, "$int > $int"),
            (4, "$int >= $int"),
            (4, "$int = $int"),
            (4, "$int <> $int"),
        ],
        variables: "",
        constants: "",
        types: None,
        arrays: None,
        routines: None,
        unsigned: false,
        __more: (),
    };
}

impl Routines {
    /// Nested procedures that are called as `p(…)`. Their head and definition are left to give.
    pub const PLAIN: Self = Self {
        procedure: "",
        function: "",
        definition: "",
        forward: None,
        call: "$name($arguments)",
        apply: "$name($arguments)",
        result: "result $value",
        nest: true,
        __more: (),
    };
}
