package labels

// front is a set of labels that tells quickly whether one of them is at least as high as another in every coordinate.
type front struct {
	// Each block of 64 labels has a row of words: word offsets[i]+v marks those whose coordinate i is at least v.
	words   []uint64
	offsets []int
	row     int
	size    int
}

// reset empties the front, for coordinates that stay below the given sizes.
func (f *front) reset(sizes []int) {
	f.words, f.offsets = f.words[:0], f.offsets[:0]
	f.row, f.size = 0, 0
	for _, size := range sizes {
		f.offsets = append(f.offsets, f.row)
		f.row += size
	}
}

func (f *front) add(point []int32) {
	if f.size%64 == 0 {
		f.words = append(f.words, make([]uint64, f.row)...)
	}
	row := f.words[len(f.words)-f.row:]
	for i, value := range point {
		for v := range int(value) + 1 {
			row[f.offsets[i]+v] |= 1 << (f.size % 64)
		}
	}
	f.size++
}

// dominates also returns how many blocks it read. The latest come first, as they are the most alike.
func (f *front) dominates(point []int32) (found bool, blocks int) {
	for start := len(f.words) - f.row; start >= 0; start -= f.row {
		blocks++
		above := ^uint64(0)
		for i := 0; i < len(point) && above != 0; i++ {
			above &= f.words[start+f.offsets[i]+int(point[i])]
		}
		if above != 0 {
			return true, blocks
		}
	}
	return false, blocks
}
