//! The traits that say what the CiA 402 axes of a device can do.

use canopen_core::Keyword;
use proc_macro2::TokenStream;
use quote::quote;

use super::ident;
use crate::model::{Axis, Mode, Quirk};

/// A trait for each thing that at least one of the axes can do.
pub(super) fn capabilities(axes: &[Axis]) -> TokenStream {
    if axes.is_empty() {
        return TokenStream::new();
    }
    let mut traits = std::collections::BTreeSet::from(["Drive".to_owned()]);
    for axis in axes {
        // `run_at` serves both.
        let modes = axis.modes.iter().map(|&mode| match mode {
            Mode::Velocity => Mode::ProfileVelocity,
            other => other,
        });
        traits.extend(modes.map(|mode| format!("Has{}", mode.variant())));
        if traits.contains("HasProfilePosition")
            && !axis.drive.quirks.contains(&Quirk::NoChangeImmediately)
        {
            traits.insert("HasChangeImmediately".into());
        }
        traits.extend(
            axis.drive
                .electronic_axle
                .map(|_| "HasElectronicAxle".into()),
        );
    }
    let traits = traits.iter().map(|name| ident(name));
    quote! {
        use ::canopen_runtime::cia402 as rt402;
        #(impl rt402::#traits for Device {})*
    }
}
