//! The programs are embedded, so a change to them calls for a new build.

fn main() {
    println!("cargo::rerun-if-changed=programs");
}
