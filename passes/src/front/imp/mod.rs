//! Imp.
