package main

import (
	"bytes"
	"image/color"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A series is drawn with its own colour, dashes and marks, so that it can be told apart in grey too.
type series struct {
	name   string
	colour color.Color
	dashes []vg.Length
	mark   draw.GlyphDrawer
	joined bool
}

// The colours are Okabe and Ito's, which colour-blind readers tell apart.
var (
	measured  = series{"true error", color.RGBA{0, 114, 178, 255}, nil, draw.CircleGlyph{}, true}
	proven    = series{"proven bound", color.RGBA{213, 94, 0, 255}, []vg.Length{4, 3}, draw.TriangleGlyph{}, true}
	published = series{"the paper's own run, with no bound", color.Black, nil, draw.CrossGlyph{}, false}
)

// publishedResiduals are those that the paper gives for the running example, with about 16 and about 30 digits.
var publishedResiduals = []measurement{
	{bits: 53, error: big.NewFloat(2.035e-13)},
	{bits: 100, error: big.NewFloat(3.090e-27)},
}

// addTo draws some points of a series in a panel, and returns what shows it in a legend.
func (s series) addTo(panel *plot.Plot, points plotter.XYs) ([]plot.Thumbnailer, error) {
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return nil, err
	}
	line.Color, line.Dashes = s.colour, s.dashes
	marks.Color, marks.Shape, marks.Radius = s.colour, s.mark, 3
	if panel.Add(marks); !s.joined {
		return []plot.Thumbnailer{marks}, nil
	}
	panel.Add(line)
	return []plot.Thumbnailer{line, marks}, nil
}

// inLastBits returns the point of an error x at some precision. The errors fall as 2^-p, and on that scale would lie
// on top of each other. In units of 2^-p they stand apart. The logarithm is taken here, since x may be far
// outside float64.
func inLastBits(bits uint, x *big.Float) plotter.XYs {
	if x.Sign() == 0 {
		return nil
	}
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa) + int(bits)
	fraction, _ := mantissa.Float64()
	return plotter.XYs{{X: math.Log2(float64(bits)), Y: math.Log10(fraction) + float64(exponent)*math.Log10(2)}}
}

// plotErrors saves precision.svg, with a panel for each step that was measured.
func (o *output) plotErrors(p pair, all []measurement) error {
	const columns = 3
	legend := plot.NewLegend()
	var panels [][]*plot.Plot
	for step := range all[len(all)-1].step + 1 {
		if step%columns == 0 {
			panels = append(panels, nil)
		}
		panel, err := errorPanel(step, all, p.isRunning, &legend)
		if err != nil {
			return err
		}
		if step%columns == 0 {
			panel.Y.Label.Text = "error in units of 2^-p"
		}
		panels[len(panels)-1] = append(panels[len(panels)-1], panel)
	}
	return o.saveFigure("precision.svg", "Errors of each step, for "+p.name, panels, legend)
}

// errorPanel draws the measurements of one step. The first panel that has a series adds it to the legend.
func errorPanel(step step, all []measurement, isRunning bool, legend *plot.Legend) (*plot.Plot, error) {
	panel := newPanel(step.String(), "bits of precision, p")
	var errors, bounds, paper plotter.XYs
	var ticks plot.ConstantTicks
	for _, m := range all {
		if m.step == step {
			if m.isResolved() {
				errors = append(errors, inLastBits(m.bits, m.error)...)
			}
			bounds = append(bounds, inLastBits(m.bits, m.bound)...)
			ticks = append(ticks, plot.Tick{Value: math.Log2(float64(m.bits)), Label: strconv.Itoa(int(m.bits))})
		}
	}
	for _, m := range publishedResiduals {
		if isRunning && step == residual {
			paper = append(paper, inLastBits(m.bits, m.error)...)
		}
	}
	for _, one := range []struct {
		series
		points   plotter.XYs
		inLegend bool
	}{{proven, bounds, step == 0}, {measured, errors, step == 0}, {published, paper, paper != nil}} {
		sample, err := one.addTo(panel, one.points)
		if err != nil {
			return nil, err
		}
		if one.inLegend {
			legend.Add(one.name, sample...)
		}
	}
	const margin = 0.3
	panel.X.Min, panel.X.Max = ticks[0].Value-margin, ticks[len(ticks)-1].Value+margin
	panel.X.Tick.Marker = thinned(ticks)
	if panel.Y.Min > panel.Y.Max { // every error and bound is 0
		panel.Y.Min, panel.Y.Max = 0, 0
	}
	const toDecade = 1.05 // each end goes out to a power of ten, and a point on one gets a decade of room
	panel.Y.Min, panel.Y.Max = math.Ceil(panel.Y.Min-toDecade), math.Floor(panel.Y.Max+toDecade)
	panel.Y.Tick.Marker = plot.TickerFunc(decades)
	return panel, nil
}

// thinned leaves labels only where they have room.
func thinned(ticks plot.ConstantTicks) plot.ConstantTicks {
	const mostLabels = 8
	room := (ticks[len(ticks)-1].Value - ticks[0].Value) / mostLabels
	last := math.Inf(-1)
	for i, tick := range ticks {
		if tick.Value-last < room {
			ticks[i].Label = ""
		} else {
			last = tick.Value
		}
	}
	return ticks
}

// decades labels an axis of logarithms with powers of ten.
func decades(low, high float64) (ticks []plot.Tick) {
	const mostLabels, widestInFull = 6, 4
	stride := math.Ceil((high - low) / mostLabels)
	for e := low; e <= high; e += stride {
		label := "1e" + strconv.Itoa(int(e))
		if math.Max(-low, high) <= widestInFull {
			label = strconv.FormatFloat(math.Pow(10, e), 'f', max(0, -int(e)), 64)
		}
		ticks = append(ticks, plot.Tick{Value: e, Label: label})
	}
	return ticks
}

// multiplesOf labels an axis that starts at 0.
func multiplesOf(stride int) plot.TickerFunc {
	return func(_, high float64) (ticks []plot.Tick) {
		for x := 0; float64(x) <= high; x += stride {
			ticks = append(ticks, plot.Tick{Value: float64(x), Label: strconv.Itoa(x)})
		}
		return ticks
	}
}

func newPanel(title, xLabel string) *plot.Plot {
	panel, grid := plot.New(), plotter.NewGrid()
	panel.Title.Text, panel.X.Label.Text = title, xLabel
	panel.Y.Label.Padding = 6
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	panel.Add(grid)
	return panel
}

// saveFigure saves rows of panels as SVG, under a title and a legend.
func (o *output) saveFigure(name, title string, panels [][]*plot.Plot, legend plot.Legend) error {
	const width, rowHeight, heading, margin = 27 * vg.Centimeter, 7.5 * vg.Centimeter, 2.3 * vg.Centimeter, 12
	svg := vgsvg.New(width, heading+rowHeight*vg.Length(len(panels)))
	page := draw.New(svg)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	// A file's name may hold characters that XML cannot. The SVG writer escapes the rest.
	title = strings.Join(strings.FieldsFunc(title, func(r rune) bool { return !unicode.IsPrint(r) }), "?")
	style := panels[0][0].Title.TextStyle
	style.Font.Size, style.XAlign, style.YAlign = 15, text.XLeft, text.YTop
	page.FillText(style, vg.Point{X: page.Min.X, Y: page.Max.Y}, title)
	legend.Top, legend.ThumbnailWidth, legend.Padding = true, 30, 3
	legend.Draw(page)

	tiles := draw.Tiles{Rows: len(panels), Cols: len(panels[0]), PadTop: heading - margin, PadX: 16, PadY: 14}
	for i, row := range plot.Align(panels, tiles, page) {
		for j, canvas := range row {
			panels[i][j].Draw(canvas)
		}
	}
	var data bytes.Buffer
	if _, err := svg.WriteTo(&data); err != nil {
		return err
	}
	return o.save(name, data.Bytes())
}

// plotGaps saves gap.svg, from the bits that are needed for each number of digits.
func (o *output) plotGaps(needed plotter.XYs) error {
	panel, legend := newPanel("", "k"), plot.NewLegend()
	panel.Y.Label.Text, panel.Y.Min = "bits of the covariance", 0
	panel.X.Min, panel.X.Tick.Marker, panel.Y.Tick.Marker = 0, multiplesOf(10), multiplesOf(50)
	bits, double := measured, proven
	bits.name, double.name = "needed for axes right to six places", "float64"
	level := plotter.XYs{{X: needed[0].X, Y: leastBits}, {X: needed[len(needed)-1].X, Y: leastBits}}
	for i, s := range []series{bits, double} {
		sample, err := s.addTo(panel, []plotter.XYs{needed, level}[i])
		if err != nil {
			return err
		}
		legend.Add(s.name, sample...)
	}
	return o.saveFigure("gap.svg", "x1^4 + (1 + 10^-k) x2^4 + 2 x3^4, rotated", [][]*plot.Plot{{panel}}, legend)
}
