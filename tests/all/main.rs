//! End-to-end tests. They are one crate, so that they are linked once.

mod blame;
mod command;
mod compile_errors;
mod csc488_pm;
mod docs;
mod dumps;
mod epl_am;
mod external;
mod files;
mod fuzz;
mod imp_acc;
mod limits;
mod marking;
mod messages;
mod new;
mod optimise;
mod peepholes;
mod pl0;
mod programs;
mod sum_um;
mod support;
mod sweeps;
mod tiny_tm;
mod tm_console;
mod wrong_passes;
