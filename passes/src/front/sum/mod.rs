//! S-UM.
