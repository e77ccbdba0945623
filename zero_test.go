package orthocert_test

import (
	"context"
	"fmt"
	"reflect"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// Every method takes a zero or nil receiver, and zero or nil arguments, without a panic.
func TestZeroValues(t *testing.T) {
	for _, kind := range []reflect.Type{
		reflect.TypeFor[*rational.Matrix](), reflect.TypeFor[*rational.Vector](),
		reflect.TypeFor[algnum.Number](), reflect.TypeFor[algnum.Poly](), reflect.TypeFor[algnum.Field](), reflect.TypeFor[algnum.Element](),
		reflect.TypeFor[*poly.Poly](), reflect.TypeFor[cov.Covariance](), reflect.TypeFor[cov.Factor](), reflect.TypeFor[*eigen.Decomposition](),
		reflect.TypeFor[*certify.Certificate](), reflect.TypeFor[*certify.Approximation](), reflect.TypeFor[*certify.Components](),
		reflect.TypeFor[*certify.Group](), reflect.TypeFor[*certify.Classification](), reflect.TypeFor[certify.Element](),
	} {
		receivers := []reflect.Value{reflect.Zero(kind)}
		if kind.Kind() == reflect.Pointer {
			receivers = append(receivers, reflect.New(kind.Elem()))
		}
		for i, receiver := range receivers {
			for method, call := range receiver.Methods() {
				if i == 0 && method.Name == "MarshalJSON" {
					continue // it takes a value, and encoding/json writes null for a nil pointer
				}
				t.Run(kind.String()+"."+method.Name, func(t *testing.T) {
					defer func() {
						if r := recover(); r != nil {
							t.Errorf("it panics: %v", r)
						}
					}()
					var args []reflect.Value
					for in := range call.Type().Ins() {
						if args = append(args, reflect.Zero(in)); in == reflect.TypeFor[context.Context]() {
							args[len(args)-1] = reflect.ValueOf(t.Context())
						}
					}
					if method.Name == "Format" { // fmt never passes a nil state
						if text := fmt.Sprintf("%.3f", receiver.Interface()); text != "0.000" {
							t.Errorf("zero prints as %s", text)
						}
						return
					}
					if call.Type().IsVariadic() {
						args = args[:len(args)-1]
					}
					call.Call(args)
				})
			}
		}
	}
}
