//! Reads `HDFS_FILE` through libhdfs in each way, and compares it with the local `EXPECTED_FILE`.
//! The bytes from `LOST_OFFSET` on are those of a dead node.

use std::ffi::CString;
use std::{env, fs};

use hdfs_sys::{
    hdfsCloseFile, hdfsConnect, hdfsFS, hdfsFile, hdfsOpenFile, hdfsPread, hdfsPreadFully,
    hdfsRead, hdfsSeek,
};

const READ_ONLY: i32 = 0;
const RANGE_BYTES: usize = 20_000;

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("{name} is not set: run `make test-clients`"))
}

/// Both handles are valid until it is dropped.
struct File {
    fs: hdfsFS,
    file: hdfsFile,
}

impl File {
    fn open() -> Self {
        let path = CString::new(setting("HDFS_FILE")).unwrap();
        // SAFETY: the name ends with a zero.
        let fs = unsafe { hdfsConnect(c"default".as_ptr(), 0) };
        assert!(!fs.is_null(), "cannot connect");
        // SAFETY: the connection is valid, and the path ends with a zero.
        let file = unsafe { hdfsOpenFile(fs, path.as_ptr(), READ_ONLY, 0, 0, 0) };
        assert!(!file.is_null(), "cannot open {path:?}");
        Self { fs, file }
    }

    fn seek(&self, offset: usize) {
        // SAFETY: the handles are valid.
        assert_eq!(0, unsafe { hdfsSeek(self.fs, self.file, offset as i64) });
    }

    fn read(&self) -> Vec<u8> {
        // SAFETY: the handles are valid, and the buffer has the length given.
        received(|to, length| unsafe { hdfsRead(self.fs, self.file, to.cast(), length) })
    }

    fn read_at(&self, offset: usize) -> Vec<u8> {
        // SAFETY: as for `read`.
        received(|to, length| unsafe {
            hdfsPread(self.fs, self.file, offset as i64, to.cast(), length)
        })
    }

    fn read_fully_at(&self, offset: usize) -> Vec<u8> {
        received(|to, length| {
            // SAFETY: as for `read`.
            match unsafe { hdfsPreadFully(self.fs, self.file, offset as i64, to.cast(), length) } {
                0 => length,
                failure => failure,
            }
        })
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // SAFETY: the handles are valid, and are not used again.
        unsafe { hdfsCloseFile(self.fs, self.file) };
    }
}

fn received(read: impl FnOnce(*mut u8, i32) -> i32) -> Vec<u8> {
    let mut bytes = vec![0; RANGE_BYTES];
    let count = read(bytes.as_mut_ptr(), RANGE_BYTES as i32);
    bytes.truncate(usize::try_from(count).expect("the read failed"));
    bytes
}

fn expected() -> Vec<u8> {
    fs::read(setting("EXPECTED_FILE")).unwrap()
}

fn assert_lost_range(read: impl FnOnce(File, usize) -> Vec<u8>) {
    let offset = setting("LOST_OFFSET").parse().unwrap();
    let bytes = read(File::open(), offset);
    assert!(!bytes.is_empty(), "nothing was read");
    assert!(expected()[offset..].starts_with(&bytes), "wrong bytes");
}

#[test]
fn reads_the_file_through() {
    let file = File::open();
    let pieces = std::iter::repeat_with(|| file.read()).take_while(|piece| !piece.is_empty());
    assert!(pieces.flatten().eq(expected()), "wrong bytes");
}

#[test]
fn reads_lost_bytes_by_position() {
    assert_lost_range(|file, offset| file.read_at(offset));
    assert_lost_range(|file, offset| file.read_fully_at(offset));
}

#[test]
fn reads_lost_bytes_after_a_seek() {
    assert_lost_range(|file, offset| {
        file.seek(offset);
        file.read()
    });
}
