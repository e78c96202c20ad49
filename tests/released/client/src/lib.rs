//! One use of each part of the API of 0.1. Its tests are all there is to it.

#![cfg(test)]

mod language;
mod machine;
mod passes;
mod running;
