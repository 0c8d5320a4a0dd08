"""Study each complete form, after its acknowledgement and in a child process."""
