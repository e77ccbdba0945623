package syntax

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// Decode returns the text of a file in UTF-8, UTF-16 or Windows-1252.
// A file in UTF-8 may have stray bytes of Windows-1252, as when two editors have worked on it.
func Decode(data []byte) (string, error) {
	if order, isUTF16 := utf16Order(data); isUTF16 {
		text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		return string(text), err
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	isMixed := showsUTF8(data)
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || !isMixed {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		// A stray letter may be the start of a character that was cut short, so it must not become a variable.
		if isMixed && size == 1 && r >= utf8.RuneSelf && sparse.IsLetter(r) {
			r = utf8.RuneError
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String(), nil
}

// utf16Order reports whether data is in UTF-16, and in which order its bytes are if no mark says so.
func utf16Order(data []byte) (order unicode.Endianness, isUTF16 bool) {
	// In UTF-16 every other byte of ASCII is 0, and no other encoding of text has any.
	const sampleSize, leastShare = 512, 8
	sample := data[:min(len(data), sampleSize)]
	var zeros [2]int // at even and at odd offsets
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	order = unicode.LittleEndian
	if zeros[0] > zeros[1] {
		order = unicode.BigEndian
	}
	isMarked := bytes.HasPrefix(data, []byte{0xff, 0xfe}) || bytes.HasPrefix(data, []byte{0xfe, 0xff})
	hasManyZeros := leastShare*max(zeros[0], zeros[1]) > len(sample)
	return order, isMarked || len(data)%2 == 0 && hasManyZeros
}

// showsUTF8 reports whether some bytes spell a character that Windows-1252 is unlikely to spell by chance.
// Two bytes can: "×½" in Windows-1252 is a Hebrew accent in UTF-8.
func showsUTF8(data []byte) bool {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 2 || size == 2 && isLatin1OrGreek(r) {
			return true
		}
		data = data[size:]
	}
	return false
}

func isLatin1OrGreek(r rune) bool { return '\u00a0' <= r && r <= 'ÿ' || 'Α' <= r && r <= 'ω' }

// ungarbled returns the character whose UTF-8 bytes, read as Windows-1252, start the text,
// and how many bytes of the text that takes. The length is 0 if there is no likely one.
func ungarbled(text string) (meant rune, length int) {
	var encoded []byte
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			break
		}
		encoded, length = append(encoded, b), length+utf8.RuneLen(r)
		if !utf8.FullRune(encoded) {
			continue
		}
		// Signs, raised digits and subscripts are from U+2000 to U+2FFF, and italic letters above U+1D400.
		meant, _ = utf8.DecodeRune(encoded)
		if isLatin1OrGreek(meant) || '\u2000' <= meant && meant <= '\u2fff' || meant >= '𝐀' {
			return meant, length
		}
		break
	}
	return 0, 0
}
