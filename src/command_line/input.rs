//! The bytes of the input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

/// The contents of a file, or of standard input for `-`.
pub fn read(path: &Path, max_memory: u64) -> Result<Vec<u8>> {
    // What is read from a text takes several times its bytes.
    let allowed = (max_memory / 4).min(isize::MAX as u64);
    let bytes = if path == Path::new("-") {
        read_rest(io::stdin(), Vec::new(), allowed)
    } else {
        read_file(path, allowed)
    };
    match bytes {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => {
            let message = format!(
                "the input is larger than {allowed} bytes, a quarter of --max-memory; raise that"
            );
            Err(Error::new(ErrorKind::Limit, message))
        }
        Err(error) => {
            let message = format!("cannot read {}: {error}", path.display());
            Err(Error::new(ErrorKind::Io, message))
        }
    }
}

/// `bytes` and all that is left in `source`, unless that is more than is `allowed`.
fn read_rest(source: impl Read, mut bytes: Vec<u8>, allowed: u64) -> io::Result<Option<Vec<u8>>> {
    let room = allowed - bytes.len() as u64;
    source.take(room + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= allowed).then_some(bytes))
}

fn read_file(path: &Path, allowed: u64) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > allowed {
        return Ok(None);
    }
    let start = read_start(&file, length as usize)?;
    read_rest(&file, start, allowed)
}

/// The `length` bytes of a large file, read on several threads; room for those of a small one.
#[cfg(unix)]
fn read_start(mut file: &File, length: usize) -> io::Result<Vec<u8>> {
    use std::io::{Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    /// The bytes that a thread reads at a time.
    const PART: usize = 8 << 20;
    if length <= PART {
        return Ok(Vec::with_capacity(length + 1));
    }
    let mut bytes = vec![0; length];
    bytes
        .par_chunks_mut(PART)
        .enumerate()
        .try_for_each(|(index, part)| file.read_exact_at(part, (index * PART) as u64))?;
    file.seek(SeekFrom::Start(length as u64))?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_start(_: &File, length: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::with_capacity(length + 1))
}
