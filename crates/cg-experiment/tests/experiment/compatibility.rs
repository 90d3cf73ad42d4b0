//! Files written by the first release.
