package limit

import (
	"bytes"
	"io"
	"io/fs"
)

// ReadAll reads r to its end, within the limit on text. A file that is too
// long is refused unread.
func (s Set) ReadAll(r io.Reader) ([]byte, error) {
	var b bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := Check("text", float64(info.Size()), s.Text); err != nil {
				return nil, err
			}
			b.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := b.ReadFrom(io.LimitReader(r, max(int64(s.Text), int64(s.Text)+1))); err != nil {
		return nil, err
	}
	return b.Bytes(), Check("text", float64(b.Len()), s.Text)
}
