package race

func (m *Model) remove() {
	run, at, _ := m.Selected()
	if len(m.Snapshot.Runs) == 1 {
		m.Notify("This is the only run. Change its settings, or add another with a.")
		return
	}
	m.Race.Remove(run.ID)
	m.Select(at)
	delete(m.Hidden, run.ID)
	m.run.Forget(run.ID)
}
