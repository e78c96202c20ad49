//! Works out which standard pass a name and the flags mean, and how a student's crate makes one.

use rungs_course::Library;

use crate::cli::arguments::Writing;
use crate::{AnyPass, Compiler, Diagnostic, Route, Variant};

/// The machines that every crate has. x86 is a feature.
pub const MACHINES: [&str; 5] = ["tm", "am", "pm", "acc", "um"];

/// How those passes are made that take more than their names. `MACHINE` stands for each that
/// has the pass.
const CONSTRUCTORS: [(&str, &str); 7] = [
    ("passes::frame_layout", "FrameLayout::new(rungs::targets::MACHINE::FRAMES)"),
    ("passes::front::sum", "Parse::Decimal"),
    ("passes::optimise::allocate", "Allocate(rungs::targets::MACHINE::REGISTERS)"),
    (
        "passes::optimise::hoist_constants",
        "hoist_constants(rungs::targets::MACHINE::takes_immediate)",
    ),
    (
        "passes::optimise::split_ranges",
        "split_ranges(rungs::targets::MACHINE::REGISTERS.free.len())",
    ),
    ("targets::backpatch", "Backpatch::<rungs::machines::MACHINE::Instruction>::ORDER()"),
    ("targets::link", "Link::<rungs::machines::MACHINE::Instruction>::default()"),
];

/// A standard pass that is left to a student.
pub struct Assignment {
    pub name: String,
    pub pass: AnyPass,
    /// The module that defines it.
    pub home: String,
    /// The chains on which it is tested. They are all of one variant.
    pub routes: Vec<Route>,
    /// Their one machine, unless each language keeps to its own.
    pub machine: Option<&'static str>,
    /// The language that is fuzzed, unless all are.
    pub language: Option<&'static str>,
}

impl Assignment {
    pub fn find(compiler: &Compiler, name: &str, flags: &Writing) -> Result<Self, Diagnostic> {
        let asked = flags.lang.as_deref().map(|it| compiler.front_end(it)).transpose()?;
        let target = flags.target.as_deref().map(|it| compiler.target(it)).transpose()?;
        if let Some((language, target)) = asked.zip(target) {
            language.reach(target)?;
        }
        let mut routes = all_routes(compiler);
        routes.retain(|route| {
            asked.is_none_or(|it| it.name == route.front_end.name)
                && target.is_none_or(|it| it.name == route.target.name)
                && (!flags.optimise || route.variant == Variant::Optimising)
        });
        let name = known(AnyPass::first_round(name), &routes)?;
        routes.retain(|route| route.chain.position(name).is_ok());

        // The flags need not say what is usual.
        prefer(&mut routes, |route| route.variant == Variant::Plain);
        prefer(&mut routes, |route| route.variant == Variant::Optimising);
        if target.is_none() {
            prefer(&mut routes, |route| MACHINES.contains(&route.target.name));
        }
        prefer(&mut routes, |route| route.target.ladder.is_some() == target.is_none());
        let is_parser = routes[0].chain.passes()[0].name() == name;
        if asked.is_some() || is_parser {
            prefer(&mut routes, |route| route.front_end.home == route.target.name);
        }
        let pass = the_one(name, &routes, if is_parser { "--lang" } else { "--target" })?;

        let Route { front_end, target, variant, .. } = routes[0].clone();
        let is_everywhere = variant == Variant::Plain
            && MACHINES.iter().all(|&it| routes.iter().any(|route| route.target.name == it));
        let is_for_one = is_parser || target.ladder.is_some();
        // The cases of a shared pass are in every language, since no one reaches all its arms.
        let mut routes = all_routes(compiler);
        routes.retain(|route| {
            let its = &route.front_end;
            route.variant == variant
                && route.target.name == if is_everywhere { its.home } else { target.name }
                && if is_for_one { its.name == front_end.name } else { its.own_target().is_none() }
        });
        Ok(Self {
            name: name.to_owned(),
            home: home(&pass, target.name),
            pass,
            routes,
            machine: (!is_everywhere).then_some(target.name),
            language: (is_for_one || asked.is_some()).then_some(front_end.name),
        })
    }

    pub fn variant(&self) -> Variant {
        self.routes[0].variant
    }

    /// The flags of `test` and `fuzz`.
    pub fn flags(&self) -> Vec<String> {
        let language = self.language.map(|it| ["--lang", it]).into_iter().flatten();
        let machine = self.machine.map(|it| ["--target", it]).into_iter().flatten();
        language.chain(machine).chain(self.variant().flag()).map(str::to_owned).collect()
    }

    /// The feature of `rungs` that it needs.
    pub fn feature(&self) -> Option<&'static str> {
        self.routes[0].target.ladder.or(self.machine.filter(|it| !MACHINES.contains(it)))
    }

    /// The calls that put the pass of the student's `module` in the standard compiler.
    pub fn calls(&self, compiler: &Compiler, library: &Library, module: &str) -> Vec<String> {
        let (name, made) = (&self.name, format!("{module}::{}", self.constructor(library)));
        let call = |owner: &str| {
            let order = if owner == "tm" { "as_completed" } else { "in_order" };
            let made = made.replace("MACHINE", owner).replace("ORDER", order);
            let arguments = [format!("{owner:?}"), format!("{name:?}"), format!("crate::{made}")];
            match arguments.join(", ") {
                short if short.len() < 75 => format!(".with_written_for({short})"),
                _ => {
                    let lines = arguments.map(|it| format!("\n            {it},")).concat();
                    format!(".with_written_for({lines}\n        )")
                }
            }
        };
        let Route { front_end, variant, .. } = &self.routes[0];
        if self.routes[0].chain.passes()[0].name() == name {
            return vec![call(front_end.name)];
        }
        if !made.contains("MACHINE") {
            return vec![format!(".with_written({name:?}, crate::{made})")];
        }
        let has_it = |machine: &&str| {
            let passes = compiler.target(machine).map(|it| it.chain(*variant).passes());
            passes.into_iter().flatten().any(|it| is_same(it, &self.pass))
        };
        let extra = self.machine.filter(|it| !MACHINES.contains(it));
        MACHINES.into_iter().chain(extra).filter(has_it).map(call).collect()
    }

    fn constructor(&self, library: &Library) -> String {
        if let Some((_, made)) = CONSTRUCTORS.iter().find(|(it, _)| self.home.ends_with(it)) {
            return (*made).to_owned();
        }
        let text = library.text(&self.home).unwrap_or_default();
        match own_type(&self.pass) {
            "Optimisation" | "EachFunction" => format!("{}()", last(&self.home)),
            "Peephole" => "PEEPHOLE".to_owned(),
            name if text.contains(&format!("pub struct {name};")) => name.to_owned(),
            name => format!("{name}::default()"),
        }
    }
}

fn all_routes(compiler: &Compiler) -> Vec<Route> {
    let mut routes = Vec::new();
    for language in compiler.languages() {
        for target in compiler.machines_of(language) {
            let variants = [Variant::Plain, Variant::Optimising, Variant::Textbook];
            routes.extend(variants.into_iter().flat_map(|it| language.route_to(target, it)));
        }
    }
    routes
}

fn known<'a>(name: &'a str, routes: &[Route]) -> Result<&'a str, Diagnostic> {
    let mut names = routes.iter().flat_map(|route| route.chain.passes()).map(AnyPass::name);
    let error = Diagnostic::error("usage", format!("there is no standard pass `{name}` here"));
    let error =
        error.help("`rungs passes` with the same flags lists them").suggest(name, names.clone());
    if names.any(|it| it == name) { Ok(name) } else { Err(error) }
}

/// Keeps the routes that are wanted, if there are any.
fn prefer(routes: &mut Vec<Route>, is_wanted: impl Fn(&Route) -> bool) {
    if routes.iter().any(&is_wanted) {
        routes.retain(is_wanted);
    }
}

/// The pass of this name, which must be the same on all the routes. `flag` tells them apart.
fn the_one(name: &str, routes: &[Route], flag: &str) -> Result<AnyPass, Diagnostic> {
    let mut passes = routes.iter().flat_map(|it| it.chain.passes()).filter(|it| it.name() == name);
    let first = passes.next().expect("each route has it");
    if passes.all(|other| is_same(first, other)) {
        return Ok(first.clone());
    }
    let error = Diagnostic::error("usage", format!("there are several passes called `{name}`"));
    Err(error.help(format!("say which with `{flag}`")))
}

fn is_same(one: &AnyPass, other: &AnyPass) -> bool {
    (one.name(), one.type_name()) == (other.name(), other.type_name())
}

/// The module of a pass. One whose type is shared stands in the file of its name.
fn home(pass: &AnyPass, machine: &str) -> String {
    let file = match (machine, pass.name()) {
        ("x86", "assign-homes") => "frame_layout".to_owned(),
        ("x86", "peephole") => "remove_jumps".to_owned(),
        (_, name) => name.replace('-', "_"),
    };
    match own_type(pass) {
        "Optimisation" => format!("rungs_passes::optimise::{file}"),
        "EachFunction" | "Peephole" => format!("rungs_targets::{machine}::{file}"),
        name => type_path(pass).trim_end_matches(name).trim_end_matches("::").to_owned(),
    }
}

fn type_path(pass: &AnyPass) -> &'static str {
    pass.type_name().split('<').next().unwrap_or_default()
}

fn own_type(pass: &AnyPass) -> &'static str {
    last(type_path(pass))
}

pub fn last(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}
