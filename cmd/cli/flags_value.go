package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// value is a flag that checks its text as the command line is read.
type value[T any] struct {
	target *T
	kind   string // what --help shows after the flag's name
	parse  func(string) (T, error)
}

// checked returns a flag's value, for [pflag.FlagSet.Var]. The target holds the
// default, which --help shows unless it is zero or empty.
func checked[T any](target *T, kind string, parse func(string) (T, error)) pflag.Value {
	return value[T]{target, kind, parse}
}

func (v value[T]) Type() string { return v.kind }

func (v value[T]) String() string {
	if text, ok := any(*v.target).(string); ok {
		return text // a file's name may begin as a list does
	}
	text := fmt.Sprint(*v.target)
	if items, isList := strings.CutPrefix(text, "["); isList {
		return strings.ReplaceAll(strings.TrimSuffix(items, "]"), " ", ",")
	}
	return text
}

func (v value[T]) Set(text string) error {
	parsed, err := v.parse(strings.TrimSpace(text))
	if err == nil {
		*v.target = parsed
	}
	return err
}

// optional is checked for a flag that is nil unless it is given.
func optional[T any](target **T, kind string, parse func(string) (T, error)) pflag.Value {
	return optionalValue[T]{value[*T]{target, kind, func(text string) (*T, error) {
		parsed, err := parse(text)
		return &parsed, err
	}}}
}

type optionalValue[T any] struct{ value[*T] }

func (v optionalValue[T]) String() string {
	if *v.target == nil {
		return ""
	}
	return fmt.Sprint(**v.target)
}

// whole parses a whole number from least to most.
func whole[N ~int | ~int64 | ~uint64](least, most N) func(string) (N, error) {
	return func(text string) (N, error) {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < int64(least) || n > int64(most) {
			return 0, fmt.Errorf("expected a whole number from %d to %d", least, most)
		}
		return N(n), nil
	}
}

// number parses a number from least to most.
func number[F ~float64](least, most F) func(string) (F, error) {
	return func(text string) (F, error) {
		if x, err := strconv.ParseFloat(text, 64); err == nil && F(x) >= least && F(x) <= most {
			return F(x) + 0, nil // adding zero turns −0 into 0
		}
		return 0, fmt.Errorf("expected a number from %s to %s",
			strconv.FormatFloat(float64(least), 'f', -1, 64), strconv.FormatFloat(float64(most), 'f', -1, 64))
	}
}

// word parses any text but the empty one, which is often an unset shell variable.
func word(text string) (string, error) {
	if text == "" {
		return "", errors.New("expected a name, and found nothing")
	}
	return text, nil
}

// listOf parses items separated by commas, none of them twice.
func listOf[T comparable](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var items []T
		for part := range strings.SplitSeq(text, ",") {
			item, err := parse(strings.TrimSpace(part))
			if err != nil {
				return nil, fmt.Errorf("item %q: %w", part, err)
			}
			if slices.Contains(items, item) {
				return nil, fmt.Errorf("%v is listed twice", item)
			}
			items = append(items, item)
		}
		return items, nil
	}
}

// orDefault returns the fallback for a list flag that was not given.
func orDefault[T any](given, fallback []T) []T {
	if given == nil {
		return fallback
	}
	return given
}
