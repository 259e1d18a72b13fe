package energyfile

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/delimited"
)

const (
	maxUnpackedBytes = 256 << 20
	maxSheetCells    = 20_000_000 // empty ones included
	shownDigits      = 15         // all that a spreadsheet shows of a number, or keeps of what is typed
)

var dayAndMonth = lazy.Regexp(`^\d\d?[- ][A-Z][a-z]{2}$|^[A-Z][a-z]{2}[- ]\d\d?$`)

type workbook struct {
	*reader
	file     *excelize.File
	date1904 bool
	rounded  bool
}

func (r *reader) fromWorkbook(ctx context.Context, raw []byte) ([]byte, error) {
	if r.options.Encoding != "" {
		return nil, r.errorf("--encoding applies only to text files; leave it out")
	}
	if err := r.checkArchive(ctx, raw); err != nil {
		return nil, err
	}
	return r.readWorkbook(ctx, raw)
}

// checkArchive goes by the declared sizes, which archive/zip enforces while unpacking.
func (r *reader) checkArchive(ctx context.Context, raw []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return r.damagedWorkbook(err)
	}
	room := uint64(maxUnpackedBytes)
	isWorkbook := false
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return r.errorf("the workbook unpacks to more than the limit of %d MiB; save the sheet as CSV", maxUnpackedBytes>>20)
		}
		room -= part.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return r.errorf("this zip archive is not an xlsx workbook; unpack it, or save the sheet as xlsx or CSV")
	}
	for _, part := range archive.File {
		if strings.Contains(part.Name, "worksheets/") && strings.HasSuffix(part.Name, ".xml") {
			err := checkXML(ctx, part)
			if ctx.Err() != nil {
				return fmt.Errorf("reading %s: %w", r.name, ctx.Err())
			}
			if err != nil {
				return r.damagedWorkbook(err)
			}
		}
	}
	return nil
}

// checkXML is needed because excelize takes a fault in a sheet for its end, and loses the rows after it.
func checkXML(ctx context.Context, part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(content)
	for err == nil && ctx.Err() == nil {
		_, err = decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
	}
	return err
}

func (r *reader) damagedWorkbook(cause error) error {
	return r.errorf("the workbook is damaged (%w); save it again, or as CSV", cause)
}

func (r *reader) readWorkbook(ctx context.Context, raw []byte) (text []byte, err error) {
	defer func() {
		// excelize indexes by numbers that it finds in the file.
		if cause := recover(); cause != nil {
			err = r.damagedWorkbook(fmt.Errorf("%v", cause))
		}
	}()
	// With equal limits excelize keeps every part in memory, and leaves no temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(raw), excelize.Options{UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes})
	if err != nil {
		return nil, r.damagedWorkbook(err)
	}
	defer func() { _ = file.Close() }()
	w := &workbook{reader: r, file: file}
	if properties, err := file.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		w.date1904 = *properties.Date1904
	}
	sheet, err := w.chooseSheet(ctx)
	if err != nil {
		return nil, err
	}
	if len(file.GetSheetList()) > 1 {
		r.name += fmt.Sprintf(", sheet %q", sheet)
	}
	w.rounded = false
	text, err = w.rewrite(ctx, sheet, math.MaxInt)
	if w.rounded {
		r.notef("numbers were read to the %d significant digits that a spreadsheet shows", shownDigits)
	}
	return text, err
}

// chooseSheet takes the sheet that was asked for, or the only one with a table of numbers.
func (w *workbook) chooseSheet(ctx context.Context) (string, error) {
	sheets := w.file.GetSheetList()
	if wanted := w.options.Sheet; wanted != "" {
		at := slices.IndexFunc(sheets, func(sheet string) bool { return strings.EqualFold(sheet, wanted) })
		if number, err := strconv.Atoi(wanted); at < 0 && err == nil {
			at = number - 1
		}
		if at < 0 || at >= len(sheets) {
			return "", w.errorf("there is no sheet %q; choose from %q", wanted, sheets)
		}
		return sheets[at], nil
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	var tables []string
	for _, sheet := range sheets {
		text, err := w.rewrite(ctx, sheet, sampledRows)
		if err != nil {
			return "", err
		}
		if usualWidth(sampleRows(delimited.Scanner{Rest: text, Separator: '\t'})) > 0 {
			tables = append(tables, sheet)
		}
	}
	switch len(tables) {
	case 0:
		return "", w.errorf("%w", errNoData)
	case 1:
		return tables[0], nil
	}
	return "", w.errorf("the sheets %q all hold numbers; choose one with --sheet", tables)
}

// rewrite writes a line for each of a sheet's first rows, so that lines keep the rows' numbers.
// Dates are stored as numbers; only the formatted text of the first rows tells them from energy.
func (w *workbook) rewrite(ctx context.Context, sheet string, mostRows int) ([]byte, error) {
	stored, err := w.file.Rows(sheet)
	if err != nil {
		return nil, w.damagedWorkbook(err)
	}
	defer func() { _ = stored.Close() }()
	formatted, err := w.file.Rows(sheet)
	if err != nil {
		return nil, w.damagedWorkbook(err)
	}
	defer func() { _ = formatted.Close() }()
	var text []byte
	var shown []string
	for row, cells := 0, 0; row < mostRows && stored.Next(); row++ {
		if ctx.Err() != nil {
			return nil, fmt.Errorf("reading %s: %w", w.name, ctx.Err())
		}
		values, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil && row < 10*sampledRows && formatted.Next() {
			shown, err = formatted.Columns()
		}
		if err != nil {
			return nil, w.damagedWorkbook(err)
		}
		cells += len(values)
		for column, value := range values {
			if cells > maxSheetCells || len(text) > maxUnpackedBytes {
				return nil, w.errorf("the sheet is past the limit of %d cells or %d MiB; save it as CSV", maxSheetCells, maxUnpackedBytes>>20)
			}
			isDate := column < len(shown) && isDateText(shown[column])
			text = append(delimited.AppendCell(text, w.cellText(value, isDate)), '\t')
		}
		text = append(text, '\n')
	}
	if err := stored.Error(); err != nil {
		return nil, w.damagedWorkbook(err)
	}
	return text, nil
}

// isDateText also knows "1-Feb", which a spreadsheet makes of a typed 1/2.
func isDateText(shown string) bool {
	if !strings.ContainsAny(shown, ":-/. ") {
		return false
	}
	return dayAndMonth().MatchString(shown) || kindOf([]byte(shown)) == moment
}

func (w *workbook) cellText(stored string, isDate bool) string {
	if !isDate && len(stored) <= shownDigits {
		return stored
	}
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return stored
	}
	if isDate {
		epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		if w.date1904 {
			epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		return time.Unix(epoch.Unix()+int64(math.Round(value*24*60*60)), 0).UTC().Format(time.DateTime)
	}
	if !strings.ContainsAny(stored, ".eE") {
		return stored
	}
	short := strconv.FormatFloat(value, 'g', shownDigits, 64)
	if back, _ := strconv.ParseFloat(short, 64); back != value {
		w.rounded = true
	}
	return short
}
