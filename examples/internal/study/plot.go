package study

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Series is one named set of points.
type Series struct {
	Name string
	X, Y []float64
}

// A Figure is a plot. Its y values are logarithms to base 10, so that they can
// go far outside the range of a float64.
type Figure struct {
	Title, XLabel, YLabel string
	Series                []Series
}

// The colours of Okabe and Ito, which colour-blind readers tell apart.
var palette = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {0, 0, 0, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}

// Plot saves a figure as name.svg. Points that are not finite are left out.
func (s *Study) Plot(name string, f Figure) error {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = printable(f.Title), f.XLabel, f.YLabel
	p.Title.Padding, p.Legend.Top, p.Legend.Left, p.Legend.XOffs = 8, true, true, 10
	p.Legend.Padding, p.Y.Label.Padding = 3, 10
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	p.Add(grid)
	var ticks plot.ConstantTicks
	for i, series := range f.Series {
		var points plotter.XYs
		for j, x := range series.X {
			if y := series.Y[j]; !math.IsInf(y, 0) && !math.IsNaN(y) {
				points = append(points, plotter.XY{X: x, Y: y})
			}
			if tick := (plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', -1, 64)}); i == 0 {
				ticks = append(ticks, tick)
			}
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.Color, marks.Color, marks.Shape = palette[i%len(palette)], palette[i%len(palette)], plotutil.Shape(i)
		p.Add(line, marks)
		p.Legend.Add(series.Name, line, marks)
	}
	p.X.Tick.Marker = ticks
	if p.Y.Min <= p.Y.Max {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = math.Floor(p.Y.Min), math.Ceil(p.Y.Max), plot.TickerFunc(powersOfTen)
	}
	p.Y.Max += (p.Y.Max - p.Y.Min) / 3 // room for the legend
	const margin = 12
	svg := vgsvg.New(18*vg.Centimeter, 12*vg.Centimeter)
	canvas := draw.New(svg)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	p.Draw(draw.Crop(canvas, margin, -margin, margin, -margin))
	var data bytes.Buffer
	if _, err := svg.WriteTo(&data); err != nil {
		return err
	}
	_, err := s.Write(name+".svg", data.Bytes())
	return err
}

func powersOfTen(low, high float64) (ticks []plot.Tick) {
	step := 1.0
	for i := 0; (high-low)/step > 8; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for e := math.Ceil(low/step) * step; e <= high; e += step {
		ticks = append(ticks, plot.Tick{Value: e, Label: fmt.Sprintf("1e%d ", int(e))})
	}
	return ticks
}

// printable replaces the characters that XML cannot hold. The SVG writer escapes the rest.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, text)
}
