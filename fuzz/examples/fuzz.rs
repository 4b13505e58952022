//! The reader that `READER` names, under libFuzzer. `fuzz/run` builds and starts it.

#![no_main]

use std::sync::LazyLock;

use triapl_fuzz::{READERS, Reader};

static READER: LazyLock<&Reader> = LazyLock::new(|| {
    let name = std::env::var("READER").unwrap_or_default();
    READERS.iter().find(|reader| reader.name == name).unwrap_or_else(|| {
        READERS.iter().for_each(|reader| println!("{}", reader.name));
        std::process::exit(i32::from(!name.is_empty()))
    })
});

/// Puts the seeds into the folder that libFuzzer is about to read.
fn sow() {
    for (number, seed) in (READER.seeds)().iter().enumerate() {
        std::fs::write(format!("corpus/seed-{number}"), seed).expect("`fuzz/run` has made the folder");
    }
}

libfuzzer_sys::fuzz_target!(init: sow(), |bytes: &[u8]| {
    let _ = (READER.read)(bytes);
});
