//! End-to-end tests. They are one crate, so that they are linked once.

mod csc488_pm;
mod imp_acc;
mod sum_um;
#[allow(dead_code)]
mod support;
mod tm_console;
