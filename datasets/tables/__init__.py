"""What every reader of users' files shares: unpacking, decoding, and one table reader."""
