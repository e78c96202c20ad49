//! The back end for ACC.
