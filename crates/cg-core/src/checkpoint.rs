//! Saving a run between two evaluations, and resuming it with the same bits.

use alloc::{boxed::Box, format, string::String, string::ToString, vec::Vec};

use serde::{Deserialize, Serialize};

use crate::engine::{Snapshot, widen};
use crate::run::OwnedPreconditioner;
use crate::{FirstStep, Float, Norm, OptionError, Period, Run, Solver};

const MAGIC: &[u8] = b"nlcg";
/// The layout of [`Saved`] and all that it holds. A change to it needs a new number, and a reader for the old one.
const VERSION: u32 = 1;
const CHECKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// A saved [`Run`]. Store it as [bytes](Self::as_bytes) or in any serde format: its numbers are already encoded, so no
/// format can round them.
///
/// ```
/// let solver = cg_core::Solver::new();
/// let mut run = solver.start(&[3.0_f64])?;
/// run.tell(3.0_f64.cosh(), &[3.0_f64.sinh()])?;
/// let bytes = run.checkpoint().as_bytes().to_vec();
///
/// let resumed = solver.resume::<f64>(&cg_core::Checkpoint::from_bytes(bytes))?;
/// assert_eq!(resumed.ask(), run.ask());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Checkpoint(Vec<u8>);

/// Why a checkpoint cannot be resumed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// It is cut short, altered, or not a checkpoint.
    #[error("the checkpoint is damaged, or is not a checkpoint")]
    Damaged,
    /// A later release wrote it.
    #[error("the checkpoint has format version {found}, but this release reads only up to {VERSION}")]
    TooNew {
        /// Its format version.
        found: u32,
    },
    /// It was saved with a setting that would lead the run another way.
    #[error("the checkpoint was saved with {setting} = {saved}, but it is now {given}")]
    Mismatch {
        /// The option's name, `precision` or `preconditioner`.
        setting: String,
        /// Its value in the checkpoint.
        saved: String,
        /// Its value now.
        given: String,
    },
    /// The solver's options are wrong in themselves.
    #[error(transparent)]
    Options(#[from] OptionError),
}

#[derive(Serialize, Deserialize)]
struct Saved {
    settings: Vec<(String, String)>,
    x: Vec<f64>,
    engine: Snapshot,
}

impl Checkpoint {
    /// Wraps bytes from [`as_bytes`](Self::as_bytes). They are checked on resuming.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self(bytes.into())
    }

    /// `nlcg`, the format version, the run, and a checksum of all that.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    fn seal(saved: &Saved) -> Self {
        let header = [MAGIC, &VERSION.to_le_bytes()].concat();
        let mut bytes = postcard::to_extend(saved, header).expect("writing to a vector cannot fail");
        bytes.extend(CHECKSUM.checksum(&bytes).to_le_bytes());
        Self(bytes)
    }

    fn open(&self) -> Result<Saved, CheckpointError> {
        let (sealed, checksum) = self.0.split_last_chunk().ok_or(CheckpointError::Damaged)?;
        let (version, payload) = (CHECKSUM.checksum(sealed) == u32::from_le_bytes(*checksum))
            .then(|| sealed.strip_prefix(MAGIC)?.split_first_chunk())
            .flatten()
            .ok_or(CheckpointError::Damaged)?;
        match u32::from_le_bytes(*version) {
            VERSION => postcard::from_bytes(payload).map_err(|_| CheckpointError::Damaged),
            found => Err(CheckpointError::TooNew { found }),
        }
    }
}

impl<F: Float> Run<F> {
    /// Saves the run as it stands.
    pub fn checkpoint(&self) -> Checkpoint {
        let engine = &self.engine;
        Checkpoint::seal(&Saved {
            settings: engine
                .solver
                .settings::<F>(engine.state.setup.variables, engine.state.setup.preconditioned),
            x: widen(&self.x),
            engine: engine.snapshot(),
        })
    }
}

impl Solver {
    /// Goes on from a checkpoint, with the same bits as a run that was never broken. The tolerances, the limits,
    /// the threads and the instruction set may have changed; the time limit starts again.
    pub fn resume<F: Float>(&self, checkpoint: &Checkpoint) -> Result<Run<F>, CheckpointError> {
        self.restore(checkpoint, None)
    }

    /// As [`resume`](Self::resume), for a run begun with [`start_preconditioned`](Self::start_preconditioned).
    pub fn resume_preconditioned<F: Float>(
        &self,
        checkpoint: &Checkpoint,
        apply: impl FnMut(&[F], &[F], &mut [F]) + Send + 'static,
    ) -> Result<Run<F>, CheckpointError> {
        self.restore(checkpoint, Some(Box::new(apply)))
    }

    fn restore<F: Float>(
        &self,
        checkpoint: &Checkpoint,
        preconditioner: Option<OwnedPreconditioner<F>>,
    ) -> Result<Run<F>, CheckpointError> {
        self.validate()?;
        let Saved { settings, x, engine } = checkpoint.open()?;
        if x.is_empty() {
            return Err(CheckpointError::Damaged);
        }
        let now = self.settings::<F>(x.len() as u64, preconditioner.is_some());
        if let Some(((setting, saved), (_, given))) =
            settings.into_iter().zip(now).find(|(saved, now)| saved != now)
        {
            return Err(CheckpointError::Mismatch { setting, saved, given });
        }

        let x: Vec<F> = x.iter().map(|&value| F::narrow(value)).collect();
        let mut run = Run::new(self, &x, preconditioner)?;
        run.engine.restore(&engine).ok_or(CheckpointError::Damaged)?;
        run.collect();
        Ok(run)
    }

    /// The settings that decide which way a run goes. Later releases may add to the end of the list.
    fn settings<F: Float>(&self, variables: u64, preconditioned: bool) -> Vec<(String, String)> {
        let first_step = FirstStep::NAMED.iter().find(|(_, rule)| *rule == self.first_step);
        let period = self.periodic_restart.map(|period| match period {
            Period::Iterations(count) => format!("{count}"),
            Period::Dimensions(count) => format!("{count}n"),
        });
        let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".to_string());
        let settings = [
            ("precision", format!("f{}", 8 * size_of::<F>())),
            ("preconditioner", preconditioned.to_string()),
            ("method", self.method.to_string()),
            ("memory", self.pairs(variables).to_string()),
            ("search", or_none(self.chosen_search().ok().map(|search| search.to_string()))),
            ("first-step", or_none(first_step.map(|(name, _)| name.to_string()))),
            ("norm", if self.norm == Norm::Max { "inf" } else { "2" }.to_string()),
            ("powell-restart", or_none(self.powell_restart.map(|threshold| threshold.to_string()))),
            ("periodic-restart", or_none(period)),
            ("uphill-restart", self.uphill_restart.to_string()),
            ("recover", self.recover.to_string()),
            ("accelerate", self.accelerate.to_string()),
            ("free-step", self.free_step.to_string()),
        ];
        settings.into_iter().map(|(name, value)| (name.to_string(), value)).collect()
    }
}
