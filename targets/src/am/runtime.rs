//! AM has an instruction for all that a program does, so it needs no runtime routines.

use rungs_machines::am::Instruction;

use crate::Runtime;

impl Runtime for Instruction {}
