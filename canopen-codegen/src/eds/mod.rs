//! EDS and DCF files (CiA 306).

use crate::{
    Diagnostic, Error,
    load::{Reading, Source},
    model::Description,
};

pub(crate) fn read(source: &Source, _: &mut Reading<'_>) -> Result<Description, Error> {
    let found = Diagnostic::error("feature-off", "this build cannot read EDS files");
    Err(found.in_file(source.path()).into())
}
