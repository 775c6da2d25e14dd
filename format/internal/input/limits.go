package input

// The limits lie far above real files. They make a damaged file fail at once
// instead of filling the memory. docs/formats.md points here.
// A limit that only one format has stands beside its reader.
const (
	maxBytes         = 16 << 30 // of a file, decompressed
	MaxDocumentBytes = 2 << 30  // of a format that is held in memory: GML, DOT, JSON, xlsx
	MaxLineBytes     = 64 << 20 // of a line, a table's row, or a text in XML
	maxWindowBytes   = 256 << 20

	// A compressed file may grow to MaxExpansion times its size, or else to FreeExpansion.
	// The table of a Shapefile pads its cells, so it has more room.
	MaxExpansion  = 200
	FreeExpansion = 16 << 20
	freePadding   = 128 << 20

	MaxLinks       = 1 << 29
	MaxWords       = 1 << 22   // in a line, or in a statement of DOT
	MaxCount       = 1<<31 - 2 // in a header
	MaxUnmentioned = 1 << 20   // nodes that only a header's count speaks of
	MaxParts       = 1 << 20   // of a geometry in JSON
	MaxPoints      = 1 << 22   // of a line or a ring in JSON
	MaxNesting     = 200
	MaxListed      = 1 << 10 // attributes in one list of DOT, or with defaults in GraphML
	MaxParallel    = 100     // links that one row stands for
	MaxColumns     = 1 << 16 // also the attributes of one node or link, and the different ones in a file
	MaxProducts    = 1 << 24 // nodes and links that DOT's subgraphs stand for

	// Attributes are held as a table, with a cell for each at every node or link. Beyond
	// FreeAttributes it may have maxSparsity cells for each row and each value.
	MaxAttributes  = 1 << 27
	FreeAttributes = 1 << 20
	MaxSparsity    = 200
)
