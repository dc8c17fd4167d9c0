//! Every code and its repairs, through the public interface and on real bytes.

mod catalogue;
mod cluster;
mod frozen;
mod goals;
mod lengths;
mod mds;
mod mishaps;
mod traffic;
