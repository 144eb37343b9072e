#pragma once

// All of the target halpern::certify. The paths of the headers below are internal and may change.

#include "certify/campaign/certify_paper.hpp"
#include "certify/coq/source.hpp"
#include "certify/facts/facts.hpp"
#include "certify/horizon/bound_at.hpp"
#include "certify/own/test_claims.hpp"
#include "certify/own/test_inequality.hpp"
#include "certify/problem/certify_problem.hpp"
#include "certify/rates/rate_of.hpp"
#include "certify/schedule/comparison.hpp"
#include "certify/verify/verify_answer.hpp"
#include "halpern/halpern.hpp"
