"""Fetch and send mail: IMAP, SMTP, or files in a folder."""
