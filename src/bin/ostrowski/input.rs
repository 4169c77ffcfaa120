//! The bytes of the input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::Failure;

pub fn read(path: &Path, max_memory: u64) -> Result<Vec<u8>, Failure> {
    // What is read from a text takes several times its bytes.
    let allowed = (max_memory / 4).min(isize::MAX as u64);
    let bytes = if path == Path::new("-") {
        rest(io::stdin(), Vec::new(), allowed)
    } else {
        file(path, allowed)
    };
    bytes.map_err(|error| Failure::new("io", format!("cannot read {}: {error}", path.display())))?.ok_or_else(|| {
        Failure::new(
            "limit",
            format!("the input is larger than {allowed} bytes, a quarter of --max-memory; raise that"),
        )
    })
}

/// `bytes` and all that is left in `source`, unless that is more than is `allowed`.
fn rest(source: impl Read, mut bytes: Vec<u8>, allowed: u64) -> io::Result<Option<Vec<u8>>> {
    source
        .take(allowed + 1 - bytes.len() as u64)
        .read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= allowed).then_some(bytes))
}

fn file(path: &Path, allowed: u64) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    match file.metadata()?.len() {
        length if length > allowed => Ok(None),
        length => rest(&file, start(&file, length as usize)?, allowed),
    }
}

/// The `length` bytes of a large file, read in parts on several threads; room for those of a small one.
#[cfg(unix)]
fn start(mut file: &File, length: usize) -> io::Result<Vec<u8>> {
    use std::io::{Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const PART: usize = 8 << 20;
    if length <= PART {
        return Ok(Vec::with_capacity(length + 1));
    }
    let mut bytes = vec![0; length];
    bytes
        .par_chunks_mut(PART)
        .enumerate()
        .try_for_each(|(index, part)| file.read_exact_at(part, (index * PART) as u64))?;
    file.seek(SeekFrom::Start(length as u64)).map(|_| bytes)
}

#[cfg(not(unix))]
fn start(_: &File, length: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::with_capacity(length + 1))
}
