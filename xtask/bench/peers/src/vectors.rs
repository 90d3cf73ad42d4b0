//! The types of vector that the peers run on, seen as slices.

pub(crate) trait Vector: Clone {
    fn copy_of(entries: &[f64]) -> Self;
    fn entries(&self) -> &[f64];
    fn entries_mut(&mut self) -> &mut [f64];
}

const CONTIGUOUS: &str = "an owned vector is contiguous";

impl Vector for Vec<f64> {
    fn copy_of(entries: &[f64]) -> Self {
        entries.to_vec()
    }

    fn entries(&self) -> &[f64] {
        self
    }

    fn entries_mut(&mut self) -> &mut [f64] {
        self
    }
}

impl Vector for ndarray::Array1<f64> {
    fn copy_of(entries: &[f64]) -> Self {
        entries.to_vec().into()
    }

    fn entries(&self) -> &[f64] {
        self.as_slice().expect(CONTIGUOUS)
    }

    fn entries_mut(&mut self) -> &mut [f64] {
        self.as_slice_mut().expect(CONTIGUOUS)
    }
}

impl Vector for nalgebra::DVector<f64> {
    fn copy_of(entries: &[f64]) -> Self {
        entries.to_vec().into()
    }

    fn entries(&self) -> &[f64] {
        self.as_slice()
    }

    fn entries_mut(&mut self) -> &mut [f64] {
        self.as_mut_slice()
    }
}

impl Vector for faer::Col<f64> {
    fn copy_of(entries: &[f64]) -> Self {
        faer::ColRef::from_slice(entries).to_owned()
    }

    fn entries(&self) -> &[f64] {
        self.try_as_col_major().expect(CONTIGUOUS).as_slice()
    }

    fn entries_mut(&mut self) -> &mut [f64] {
        self.try_as_col_major_mut().expect(CONTIGUOUS).as_slice_mut()
    }
}
