#pragma once

// Defines FCL_CURVES_SANITIZED under AddressSanitizer and ThreadSanitizer.

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define FCL_CURVES_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define FCL_CURVES_SANITIZED
#endif
#endif
