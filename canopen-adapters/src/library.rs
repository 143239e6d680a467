//! Finding a vendor's library and its functions.

use std::error::Error;
use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::{env, io};

/// Where a vendor's library is on this system, and how to get it.
pub(crate) struct Wanted {
    pub(crate) product: &'static str,
    /// The names to try, in order.
    pub(crate) files: &'static [&'static str],
    /// The environment variable that names the file in their place.
    pub(crate) variable: &'static str,
    pub(crate) advice: &'static str,
}

/// A library that is never unloaded, since it may have threads and exit handlers of its own.
pub(crate) struct Library {
    loaded: ManuallyDrop<libloading::Library>,
    wanted: &'static Wanted,
}

impl Library {
    pub(crate) fn load(wanted: &'static Wanted) -> io::Result<Self> {
        let chosen = env::var_os(wanted.variable).filter(|file| !file.is_empty());
        let files = match &chosen {
            Some(file) => vec![file.clone()],
            None => wanted.files.iter().map(OsString::from).collect(),
        };
        let mut causes = Vec::new();
        for file in files {
            // SAFETY: Loading runs the library's own start-up code. It is the vendor's, or the one
            // that the user has named, and is trusted like any library that the program links.
            match unsafe { libloading::Library::new(&file) } {
                Ok(loaded) => {
                    let loaded = ManuallyDrop::new(loaded);
                    return Ok(Self { loaded, wanted });
                }
                Err(error) => {
                    let cause = error.source().unwrap_or(&error).to_string();
                    let file = file.to_string_lossy();
                    // Only some systems name the file.
                    causes.push(if cause.contains(&*file) {
                        cause
                    } else {
                        format!("{file}: {cause}")
                    });
                }
            }
        }
        let Wanted {
            product,
            variable,
            advice,
            ..
        } = wanted;
        let cause = causes.first().map(|cause| format!(" ({cause})"));
        let cause = cause.unwrap_or_default();
        let reason = match chosen {
            Some(_) => format!("{product} is not installed where {variable} says{cause}; {advice}"),
            None => format!("{product} is not installed{cause}; {advice}"),
        };
        Err(io::Error::new(io::ErrorKind::NotFound, reason))
    }

    /// The function with this name, which stays valid for good.
    ///
    /// # Safety
    /// `F` must be a pointer to a function with the signature in the vendor's header.
    pub(crate) unsafe fn function<F: Copy>(&self, name: &str) -> io::Result<F> {
        // SAFETY: The caller vouches for the type, and the library is never unloaded.
        let found = unsafe { self.loaded.get::<F>(name) };
        found.map(|function| *function).map_err(|_| {
            let Wanted {
                product, advice, ..
            } = self.wanted;
            let reason = format!("the installed {product} has no function {name}; {advice}");
            io::Error::new(io::ErrorKind::Unsupported, reason)
        })
    }
}

/// Bytes that a library may take for any integer.
#[repr(C, align(8))]
pub(crate) struct Aligned<const N: usize>(pub(crate) [u8; N]);

/// The text in a buffer that a library has filled.
pub(crate) fn text(buffer: &[u8]) -> String {
    let bytes = buffer.split(|&byte| byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(bytes).trim().to_owned()
}
