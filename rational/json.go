package rational

import (
	"encoding/json"
	"errors"
	"fmt"
)

// MarshalJSON writes the rows, with each entry as a string such as "-2/3".
func (m Matrix) MarshalJSON() ([]byte, error) {
	if rows, cols := m.Dims(); rows == 0 && cols > 0 {
		return nil, errors.New("rational: a matrix with columns and no rows has no JSON form")
	}
	rows := [][]string{}
	for _, row := range m.exact().Strings() {
		rows = append(rows, append([]string{}, row...))
	}
	return json.Marshal(rows)
}

// UnmarshalJSON reads what MarshalJSON writes. On an error m is unchanged.
func (m *Matrix) UnmarshalJSON(data []byte) error {
	var rows [][]string
	if err := json.Unmarshal(data, &rows); err != nil {
		return fmt.Errorf("rational: reading a matrix: %w", err)
	}
	read, err := ParseMatrix(rows)
	if err == nil && rows != nil {
		*m = *read
	}
	return err
}

// MarshalJSON writes the entries as strings.
func (v Vector) MarshalJSON() ([]byte, error) {
	return json.Marshal(append([]string{}, v.column().exact().T().Strings()[0]...))
}

// UnmarshalJSON reads what MarshalJSON writes. On an error v is unchanged.
func (v *Vector) UnmarshalJSON(data []byte) error {
	var entries []string
	if err := json.Unmarshal(data, &entries); err != nil {
		return fmt.Errorf("rational: reading a vector: %w", err)
	}
	row, err := ParseMatrix([][]string{entries})
	if err == nil && entries != nil {
		*v = Vector(*row.Transpose())
	}
	return err
}
