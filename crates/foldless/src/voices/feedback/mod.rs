//! FeedbackSine: eight copies of SinOscFB's loop, an eighth of a sample apart. So the loop's delay stays
//! one sample, and together they are the wave at eight times the rate. `plain` defines it, and `chunk`
//! runs the copies in one vector.

mod chunk;
mod motion;
mod plain;
pub mod voice;
