"""Why a refusal cannot be switched off."""

from enum import StrEnum


class Essential(StrEnum):
    UNREADABLE = "what was sent cannot be understood"
    INCOMPLETE = "the command lacks what it takes to carry it out"
    AMBIGUOUS = "the command asks for two things that exclude each other"
    NOT_A_NAME = "the registry keeps only names that DNS can carry"
    ZONES = "the zones decide which names there can be"
    NOT_SERVED = "the registry has nothing that could carry the command out"
    NO_ANSWER = "there is no answer to give instead"
    ABSENT = "there is nothing to act on"
    TAKEN = "there cannot be two of the same"
    WRONG_STATE = "the command means nothing in this state"
    DANGLES = "other objects would refer to one that is gone"
    SCHEMA = "no valid reply could show the result"
    OWNERSHIP = "objects, charges and messages must belong to the right registrar"
    LOCKS_OUT = "no login could send that password"
    CONTEST = "the name is promised to the outcome of a contest"
    ONE_LINE = "tickets and the release process treat equivalent names as one"
    NEEDS_ID = "only the launch extension can tell the client the id of its application"
    UNSIGNED = "a mark is read from what its signature covers"
    PROTECTS = "the limit protects the simulator itself"
