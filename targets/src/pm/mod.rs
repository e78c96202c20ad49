//! The back end for PM.
