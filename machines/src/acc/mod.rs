//! ACC.
