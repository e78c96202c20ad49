//! End-to-end tests. They are one crate, so that they are linked once.

mod blame;
mod command;
mod compile_errors;
mod csc488_pm;
mod debug;
mod docs;
mod dumps;
mod epl_am;
#[cfg(feature = "lambda")]
mod executables;
mod explore;
mod external;
mod files;
mod flow;
mod fuzz;
mod imp_acc;
mod lambda;
mod limits;
mod marking;
mod messages;
mod misled;
mod new;
mod optimise;
mod peepholes;
mod pl0;
mod programs;
mod released;
mod running;
#[cfg(all(feature = "lambda", feature = "x86"))]
mod snapshots;
mod stepper;
mod stopping;
mod sum_um;
mod support;
mod terminal;
mod tiny_tm;
mod tm_console;
mod wrong_passes;
#[cfg(feature = "x86")]
mod x86;
#[cfg(feature = "x86")]
mod x86_processor;
