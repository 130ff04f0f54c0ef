"""Starting and watching over the processes."""
