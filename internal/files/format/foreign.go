package format

import (
	"bytes"
	"fmt"
)

const (
	asPNG  = "export the picture as PNG"
	asCSV  = "save the sheet as CSV"
	asNPY  = "save the array with numpy.save"
	unpack = "unpack it and give the file inside"
	zip    = "PK\x03\x04"
)

// foreignKinds are files that people bring but no reader here takes. The first match counts.
var foreignKinds = []struct {
	offset        int
	magic, within string // within must also occur near the start
	name, fix     string
}{
	{4, "ftyp", "avif", "an AVIF picture", asPNG},
	{4, "ftyp", "heic", "a HEIC photo", "export it as JPEG or PNG"},
	{4, "ftyp", "mif1", "a HEIF photo", "export it as JPEG or PNG"},
	{4, "ftyp", "", "a video or a camera's raw file", asPNG},
	{0, "%PDF-", "", "a PDF document", asPNG},
	{0, "%!PS", "", "a PostScript document", asPNG},
	{0, "8BPS", "", "a Photoshop document", asPNG},
	{0, "gimp xcf", "", "a GIMP document", asPNG},
	{0, "\xff\x0a", "", "a JPEG XL picture", asPNG},
	{4, "JXL ", "", "a JPEG XL picture", asPNG},
	{4, "jP  ", "", "a JPEG 2000 picture", asPNG},
	{0, "P7\n", "", "a PAM picture", asPNG},
	{0, "\x89PNG", "", "a PNG whose first bytes are damaged", "copy it again, as binary"},
	{0, "v/1\x01", "", "an OpenEXR picture", asNPY},
	{0, "Pf\n", "", "a floating-point PFM picture", asNPY},
	{0, "PF\n", "", "a floating-point PFM picture", asNPY},
	{128, "DICM", "", "a DICOM file", asNPY},
	{0, "SIMPLE  =", "", "a FITS file", asNPY},
	{0, "\x89HDF", "", "an HDF5 file", asNPY},
	{0, "\x80\x04\x95", "", "a Python pickle", asNPY},
	{0, "\x80\x05\x95", "", "a Python pickle", asNPY},
	{0, "Octave-1-", "", "a file in Octave's binary format", "save it with save -v7, or as Octave's text"},
	{0, "RDX", "\nX\n", "a workspace of R", "save the table with write.csv"},
	{0, "X\n\x00\x00", "", "an .rds file of R", "save the table with write.csv"},
	{0, "PAR1\x15", "", "a Parquet table", "save it as CSV"},
	{0, zip, "xl/", "an Excel workbook (.xlsx)", asCSV},
	{0, zip, "opendocument", "an OpenDocument file", asCSV},
	{0, zip, "docProps/", "an Excel or other Office file (.xlsx)", asCSV},
	{0, zip, "[Content_Types]", "an Excel or other Office file (.xlsx)", asCSV},
	{0, "\xd0\xcf\x11\xe0", "", "an Excel or other Office file (.xls)", asCSV},
	{0, zip, "", "a ZIP archive", unpack},
	{257, "ustar", "", "a tar archive", unpack},
	{0, "BZh", "1AY&SY", "a bzip2 archive", unpack},
	{0, "\xfd7zXZ", "", "an xz archive", unpack},
	{0, "\x28\xb5\x2f\xfd", "", "a Zstandard archive", unpack},
	{0, "7z\xbc\xaf", "", "a 7-Zip archive", unpack},
	{0, "<", "<svg", "an SVG drawing", asPNG},
	{0, "<", "<html", "a web page", "download the file that it shows"},
	{0, "[[", "", "a list in brackets, such as JSON", "save it as CSV or .npy"},
	{0, "version https://git-lfs", "", "a Git LFS pointer", "fetch the real file with git lfs pull"},
}

func checkForeign(head []byte) error {
	for _, k := range foreignKinds {
		if len(head) > k.offset && bytes.HasPrefix(head[k.offset:], []byte(k.magic)) && bytes.Contains(head, []byte(k.within)) {
			return fmt.Errorf("this is %s, which cannot be read; %s", k.name, k.fix)
		}
	}
	return nil
}
