"""Proofs and reasons for a miss, made from any rules at all."""
