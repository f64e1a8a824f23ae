package tui

// Reserved returns how many bytes of their limit the explorers on these cores hold.
func (c *Cores) Reserved() int64 { return int64(c.pool.Reserved()) }
