//! The chains among which `-O` and `--textbook` choose.

use crate::{AnyChain, Diagnostic, Variant};

#[derive(Clone)]
pub struct Variants {
    pub plain: AnyChain,
    pub textbook: AnyChain,
    pub optimising: AnyChain,
    /// Those that cannot be used, each with the reason.
    pub unusable: Vec<(Variant, Diagnostic)>,
}

impl Variants {
    pub fn alike(plain: AnyChain) -> Self {
        Self { textbook: plain.clone(), optimising: plain.clone(), plain, unusable: Vec::new() }
    }

    pub fn get(&self, variant: Variant) -> &AnyChain {
        match variant {
            Variant::Textbook => &self.textbook,
            Variant::Optimising => &self.optimising,
            _ => &self.plain,
        }
    }

    pub fn usable(&self, variant: Variant) -> Result<&AnyChain, Diagnostic> {
        match self.unusable.iter().find(|(its, _)| *its == variant) {
            Some((_, reason)) => Err(reason.clone()),
            None => Ok(self.get(variant)),
        }
    }

    /// The edit must fit the plain chain. Another that it does not fit cannot be used any more.
    pub fn edit(
        &mut self,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.plain = edit(&self.plain)?;
        for (variant, chain) in
            [(Variant::Textbook, &mut self.textbook), (Variant::Optimising, &mut self.optimising)]
        {
            match edit(chain) {
                Ok(new) => *chain = new,
                Err(Diagnostic { message, .. }) => {
                    let message = format!("an edit does not fit the {variant} chain: {message}");
                    self.unusable.push((variant, Diagnostic::error("usage", message)));
                }
            }
        }
        Ok(())
    }
}
