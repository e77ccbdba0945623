package main

import "strings"

// layOut breaks compact JSON into one line for each key and for each row of a matrix.
func layOut(data []byte) string {
	var b strings.Builder
	b.Grow(len(data) + 1024)
	var tall []bool // for each open bracket, whether its items have their own lines
	newline := func() { b.WriteString("\n" + strings.Repeat("  ", len(tall))) }
	for i := 0; i < len(data); i++ {
		switch c := data[i]; c {
		case '"':
			end := i + 1
			for ; data[end] != '"'; end++ {
				if data[end] == '\\' {
					end++
				}
			}
			b.Write(data[i : end+1])
			i = end
		case '{', '[':
			b.WriteByte(c)
			if tall = append(tall, c == '{' || data[i+1] == '['); tall[len(tall)-1] {
				newline()
			}
		case '}', ']':
			was := tall[len(tall)-1]
			if tall = tall[:len(tall)-1]; was {
				newline()
			}
			b.WriteByte(c)
		case ',', ':':
			if b.WriteByte(c); c == ',' && tall[len(tall)-1] {
				newline()
			} else {
				b.WriteByte(' ')
			}
		default:
			b.WriteByte(c)
		}
	}
	return b.String() + "\n"
}
