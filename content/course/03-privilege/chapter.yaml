title: Privilege
summary: Four rings, the checks between them, and the gates that lead inward.
