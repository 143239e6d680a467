//! One way to write a log, for the features `log` and `defmt`. Without them it is nothing.

/// Writes a line at a level: `trace`, `debug`, `info` or `warn`.
macro_rules! note {
    ($level:ident, $($line:tt)*) => {{
        #[cfg(feature = "log")]
        log::$level!(target: "canopen", $($line)*);
        #[cfg(all(feature = "defmt", not(feature = "std")))]
        defmt::$level!("{}", defmt::Display2Format(&format_args!($($line)*)));
        // The arguments count as used, and are checked, in every build.
        if false {
            let _ = format_args!($($line)*);
        }
    }};
}
