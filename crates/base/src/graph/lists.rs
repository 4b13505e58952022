//! Numbered lists in one array.

#[derive(Clone, Debug)]
pub struct Lists<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { items: Vec::new(), starts: vec![0] }
    }
}

impl<T> Lists<T> {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, list: u32) -> &[T] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }

    /// The items of all lists, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> Lists<U> {
        Lists { items: self.items.iter().map(change).collect(), starts: self.starts.clone() }
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.starts.truncate(1);
    }

    pub fn memory(&self) -> usize {
        size_of_val(self.items()) + size_of_val(&self.starts[..])
    }
}

impl<T: Copy> Lists<T> {
    /// Adds a list, and gives its number.
    #[inline]
    pub fn push(&mut self, list: &[T]) -> u32 {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len() as u32);
        self.len() as u32 - 1
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts items into `count` lists, by the number that comes with each. `items` is run twice.
    pub fn grouped<I: Iterator<Item = (u32, T)>>(count: usize, items: impl Fn() -> I) -> Lists<T> {
        // While the items are placed, `starts[n + 1]` moves from the start of list n to its end.
        let mut starts = vec![0u32; count + 2];
        items().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut placed = vec![T::default(); starts.pop().unwrap_or_default() as usize];
        items().for_each(|(list, item)| {
            let next = &mut starts[list as usize + 1];
            placed[*next as usize] = item;
            *next += 1;
        });
        Lists { items: placed, starts }
    }
}

impl<T: Copy + Ord> Lists<T> {
    /// Makes each list a sorted set.
    pub fn into_sets(mut self) -> Lists<T> {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.starts[1..] {
            let first = kept;
            self.items[start..*end as usize].sort_unstable();
            for index in start..*end as usize {
                if kept == first || self.items[kept - 1] != self.items[index] {
                    self.items[kept] = self.items[index];
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept as u32) as usize;
        }
        self.items.truncate(kept);
        self
    }
}
