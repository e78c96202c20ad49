//! The back end for UM.
