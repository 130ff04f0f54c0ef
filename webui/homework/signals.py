from django.dispatch import Signal

# Sent after the commit, with `assignment` and `students`: the ids of those whose mark for it may have changed.
mark_changed = Signal()
