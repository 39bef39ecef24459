//! The commands, run as users run them.

mod behaviour;
mod joyent;
mod manual;
mod sandbox;
