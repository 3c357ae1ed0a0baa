package importer

import "regexp"

var (
	// cancellation leaves out loads that were lost or declined, which were tenders all the same.
	cancellation = regexp.MustCompile(`^(?i)(?:(?:load|order|shipment|customer|carrier|shipper|broker)[ _-]*)?(?:cancel|void|deleted|tonu\b|cxl)`)
	flagHeader   = regexp.MustCompile(`(?i)cancel|void|deleted|tonu`)
	trueOrFalse  = regexp.MustCompile(`^(?i)(?:true|false|yes|no|[tfyn]|[01](?:\.0)?)$`)
	notSet       = regexp.MustCompile(`^(?i)(?:false|no|not .*|[fn]|0(?:\.0+)?|0000-00-00.*|active)$`)
)

func (r *rowReader) flagsCancellation(f field) bool {
	return f == cancelledFlag || flagHeader.MatchString(r.Header(r.columns[f]))
}

// readStatus takes a flag to be set by anything but a no, such as an X or the date of cancelling.
func (r *rowReader) readStatus(*load) {
	for _, f := range [...]field{status, cancelledFlag} {
		if !r.holds(f) {
			continue
		}
		cell := r.Bytes(r.columns[f])
		if cancellation.Match(cell) || f == cancelledFlag && !notSet.Match(cell) || r.flagsCancellation(f) && trueOrFalse.Match(cell) && !notSet.Match(cell) {
			r.fail(cancelled, "column %q has %q", r.Header(r.columns[f]), r.Text(r.columns[f]))
		}
	}
}
